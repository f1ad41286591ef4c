find_package(Boost REQUIRED CONFIG COMPONENTS unit_test_framework)
find_package(Eigen3 REQUIRED NO_MODULE)

add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC Boost::unit_test_framework)

# One program for each folder, and one CTest entry for each file: x_test.cpp holds the suite x_suite.
function(add_suites folder)
    file(GLOB suites CONFIGURE_DEPENDS ${folder}/*_test.cpp)
    add_executable(${folder}_tests ${suites})
    target_link_libraries(${folder}_tests PRIVATE test_main ${ARGN})
    foreach(file ${suites})
        get_filename_component(name ${file} NAME_WE)
        string(REGEX REPLACE "_test$" "" suite ${name})
        add_test(NAME ${folder}.${suite} COMMAND ${folder}_tests --run_test=${suite}_suite)
    endforeach()
endfunction()

add_suites(plugin risray::plugin Eigen3::Eigen)

find_package(hwy REQUIRED)
add_executable(aperture_bench EXCLUDE_FROM_ALL bench/aperture_bench.cpp)
target_link_libraries(aperture_bench PRIVATE risray::plugin hwy::hwy)
target_compile_definitions(aperture_bench PRIVATE $<TARGET_PROPERTY:risray_plugin,COMPILE_DEFINITIONS>)

if(NOT RISRAY_SCENE)
    return()
endif()

add_executable(tracing_bench EXCLUDE_FROM_ALL bench/tracing_bench.cpp)
target_link_libraries(tracing_bench PRIVATE risray::scene)

find_package(fmt REQUIRED)
add_suites(scene risray::scene fmt::fmt)
target_sources(scene_tests PRIVATE scene/scenes.cpp)

add_suites(fuzz risray::scene)
target_sources(fuzz_tests PRIVATE fuzz/parse_any.cpp)
target_compile_definitions(fuzz_tests PRIVATE RISRAY_FUZZ_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/inputs")
if(RISRAY_FUZZ)
    add_executable(fuzzer fuzz/fuzzer.cpp fuzz/parse_any.cpp)
    target_link_libraries(fuzzer PRIVATE risray::scene)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()

# The command is tested from outside, with the Python that the distribution's packages belong to.
find_program(RISRAY_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB command_suites CONFIGURE_DEPENDS cli/test_*.py)
foreach(file ${command_suites})
    get_filename_component(name ${file} NAME_WE)
    string(REGEX REPLACE "^test_" "cli." name ${name})
    add_test(NAME ${name} COMMAND ${RISRAY_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider ${file})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT RISRAY=$<TARGET_FILE:risray>)
endforeach()

find_package(Boost REQUIRED CONFIG COMPONENTS unit_test_framework)
find_package(Eigen3 REQUIRED NO_MODULE)

add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC Boost::unit_test_framework)

set(cache RISRAY_CACHE=${PROJECT_BINARY_DIR}/cache)  # so that the tests leave the user's own alone

# One program for each folder, and one CTest entry for each file: x_test.cpp holds the suite x_suite.
function(add_suites folder)
    file(GLOB suites CONFIGURE_DEPENDS ${folder}/*_test.cpp)
    add_executable(${folder}_tests ${suites})
    target_link_libraries(${folder}_tests PRIVATE test_main ${ARGN})
    foreach(file ${suites})
        get_filename_component(name ${file} NAME_WE)
        string(REGEX REPLACE "_test$" "" suite ${name})
        add_test(NAME ${folder}.${suite} COMMAND ${folder}_tests --run_test=${suite}_suite)
        set_tests_properties(${folder}.${suite} PROPERTIES ENVIRONMENT ${cache})
        file(STRINGS ${file} own REGEX "^#include")
        list(APPEND includes ${own})
    endforeach()
    # Headers cost more than most suites, so several compile as one. Each gets a namespace, with the includes in front.
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${suites})
    list(REMOVE_DUPLICATES includes)
    list(JOIN includes "\n" includes)
    set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ${RISRAY_UNITY} UNITY_BUILD_BATCH_SIZE 6
        UNITY_BUILD_UNIQUE_ID SUITE UNITY_BUILD_CODE_BEFORE_INCLUDE "${includes}\nnamespace SUITE {"
        UNITY_BUILD_CODE_AFTER_INCLUDE "}")
endfunction()

set_source_files_properties(scene/scenes.cpp fuzz/parse_any.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_suites(plugin plugin_core Eigen3::Eigen)
add_suites(c risray::c plugin_core)

find_package(hwy REQUIRED)
add_executable(aperture_bench EXCLUDE_FROM_ALL bench/aperture_bench.cpp)
target_link_libraries(aperture_bench PRIVATE plugin_core hwy::hwy)
target_compile_definitions(aperture_bench PRIVATE $<TARGET_PROPERTY:plugin_core,COMPILE_DEFINITIONS>)

if(NOT RISRAY_SCENE)
    return()
endif()

foreach(bench tracing_bench variance_bench)
    add_executable(${bench} EXCLUDE_FROM_ALL bench/${bench}.cpp)
    target_link_libraries(${bench} PRIVATE scene_core)
endforeach()

find_package(fmt REQUIRED)
add_suites(scene scene_core fmt::fmt)
target_sources(scene_tests PRIVATE scene/scenes.cpp)

add_suites(fuzz scene_core)
target_sources(fuzz_tests PRIVATE fuzz/parse_any.cpp)
target_compile_definitions(fuzz_tests PRIVATE RISRAY_FUZZ_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/inputs")
if(RISRAY_FUZZ)
    add_executable(fuzzer fuzz/fuzzer.cpp fuzz/parse_any.cpp)
    target_link_libraries(fuzzer PRIVATE scene_core)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()

add_library(ideal_mirror MODULE ../examples/model/ideal_mirror.c)
target_include_directories(ideal_mirror PRIVATE ${PROJECT_BINARY_DIR}/include)
target_link_libraries(ideal_mirror PRIVATE m)

# The C++ side of the test that sets the three ways in beside each other.
add_executable(every_question api/every_question.cpp)
target_link_libraries(every_question PRIVATE risray::scene)

# Only for the linter: the install test builds these as a user would.
file(GLOB consumers ../examples/consumer/*.c ../examples/consumer/*.cpp)
add_library(consumers OBJECT EXCLUDE_FROM_ALL ${consumers})
target_link_libraries(consumers PRIVATE risray::scene)

# One CTest entry for each file: FOLDER/test_x.py is FOLDER.x. Further arguments are its properties.
function(add_pytest_suites folder python)
    file(GLOB suites CONFIGURE_DEPENDS ${folder}/test_*.py)
    foreach(file ${suites})
        get_filename_component(name ${file} NAME_WE)
        string(REGEX REPLACE "^test_" "${folder}." name ${name})
        add_test(NAME ${name} COMMAND ${python} -B -m pytest -q -p no:cacheprovider ${file})
        set_tests_properties(${name} PROPERTIES ENVIRONMENT "RISRAY=$<TARGET_FILE:risray>;${cache}" ${ARGN})
    endforeach()
endfunction()

# The Python that the distribution's packages belong to.
find_program(RISRAY_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
add_pytest_suites(cli ${RISRAY_TEST_PYTHON})
add_pytest_suites(releases ${RISRAY_TEST_PYTHON})
if(RISRAY_FUZZ)  # programs from outside cannot load libraries that need the sanitizers
    return()
endif()
add_pytest_suites(install ${RISRAY_TEST_PYTHON})

set(environment ${PROJECT_BINARY_DIR}/python)
add_test(NAME python.install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/python/install ${RISRAY_TEST_PYTHON} ${environment})
# With this build's compilers and flags, ccache has nearly everything.
set_tests_properties(python.install PROPERTIES FIXTURES_SETUP python COST 1000
    ENVIRONMENT "RISRAY_WERROR=${RISRAY_WERROR};CC=${CMAKE_C_COMPILER};CXX=${CMAKE_CXX_COMPILER}")
add_pytest_suites(python ${environment}/bin/python FIXTURES_REQUIRED python)

find_package(Boost REQUIRED CONFIG COMPONENTS unit_test_framework)

# One program for each folder, and one CTest entry for each file: x_test.cpp holds the suite x.
function(add_suites folder library)
    file(GLOB suites CONFIGURE_DEPENDS ${folder}/*_test.cpp)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(${folder}_tests main.cpp ${sources})
    target_link_libraries(${folder}_tests PRIVATE ${library} Boost::unit_test_framework)
    foreach(file ${suites})
        get_filename_component(name ${file} NAME_WE)
        string(REGEX REPLACE "_test$" "" suite ${name})
        add_test(NAME ${folder}.${suite} COMMAND ${folder}_tests --run_test=${suite}_suite)
    endforeach()
endfunction()

add_suites(plugin risray::plugin)

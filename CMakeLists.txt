cmake_minimum_required(VERSION 3.22)
project(risray VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "Mode-matching model of reconfigurable intelligent surfaces, with a ray tracer")

option(RISRAY_SCENE "Build the ray tracer and the command, not just the plugin" ON)
option(RISRAY_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(RISRAY_PYTHON "Build the Python module; pip turns this on" OFF)
option(RISRAY_UNITY "Compile each folder as one source" ON)
option(RISRAY_FUZZ "Build the fuzzer, which needs Clang" OFF)
option(RISRAY_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_STANDARD 99)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Relative paths let every checkout share one cache.
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -fno-math-errno
                    -fno-semantic-interposition $<$<BOOL:${RISRAY_WERROR}>:-Werror>)
# Complex products without the library call that recovers infinities.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-fcx-limited-range HAS_LIMITED_RANGE)
if(HAS_LIMITED_RANGE)
    add_compile_options(-fcx-limited-range)
endif()

include(GNUInstallDirs)
include(.cmake/libraries.cmake)
add_subdirectory(plugin)
if(RISRAY_SCENE)
    add_subdirectory(scene)
endif()
include(.cmake/package.cmake)
if(RISRAY_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()

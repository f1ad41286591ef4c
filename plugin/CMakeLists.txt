find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(hwy QUIET)
if(NOT hwy_FOUND)  # older ones have no CMake package
    message(FATAL_ERROR "risray needs Highway 1.0 or later (libhwy-dev); see docs/installing.md.")
endif()
require_version(Highway "${hwy_VERSION}" 1.0)
find_package(PkgConfig REQUIRED)
pkg_check_modules(nlopt REQUIRED IMPORTED_TARGET nlopt)
set(libraries Eigen3::Eigen hwy::hwy PkgConfig::nlopt)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/plugin/c/[^/]*$")
add_core_library(plugin ${sources})
target_link_libraries(plugin_core PRIVATE ${libraries})
# The aperture sum keeps vectors in structs, which Arm's and RISC-V's sizeless types do not allow.
target_compile_definitions(plugin_core PRIVATE
    "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

add_public_library(plugin $<TARGET_OBJECTS:plugin_core>)
target_link_libraries(risray_plugin PRIVATE ${libraries})
target_compile_features(risray_plugin INTERFACE cxx_std_20)
publish_header(plugin/plugin.hpp plugin.hpp)

# librisray shows only its C functions, and its name follows the interface's version.
file(GLOB c_sources CONFIGURE_DEPENDS c/*.cpp)
add_public_library(c ${c_sources})
target_link_libraries(risray_c PRIVATE plugin_core)
target_link_options(risray_c PRIVATE LINKER:--version-script,${CMAKE_CURRENT_SOURCE_DIR}/c/exports.map)
set_target_properties(risray_c PROPERTIES OUTPUT_NAME risray SOVERSION 1)
publish_header(plugin/risray.h risray.h)

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(nlopt REQUIRED IMPORTED_TARGET nlopt)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(risray_plugin STATIC ${sources})
add_library(risray::plugin ALIAS risray_plugin)
target_include_directories(risray_plugin PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_features(risray_plugin PUBLIC cxx_std_20)
target_link_libraries(risray_plugin PRIVATE Eigen3::Eigen hwy::hwy PkgConfig::nlopt)
# The aperture sum keeps vectors in structs, which Arm's and RISC-V's sizeless types do not allow.
target_compile_definitions(risray_plugin PRIVATE
    "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

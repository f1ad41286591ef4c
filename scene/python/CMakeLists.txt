find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NB_SUPPRESS_WARNINGS native.cpp)
target_compile_options(nanobind-static PRIVATE -w)  # the project's warnings are for its own code
target_link_libraries(_native PRIVATE scene_core nlohmann_json::nlohmann_json)
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)

if(SKBUILD)
    install(TARGETS _native DESTINATION risray COMPONENT python)
    install(TARGETS ${programs} DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
endif()

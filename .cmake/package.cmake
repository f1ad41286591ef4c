# What `cmake --install` and `cpack` make.

include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/risray)
write_basic_package_version_file(risray-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT risray NAMESPACE risray:: FILE risray-targets.cmake DESTINATION ${config_folder})
install(FILES .cmake/risray-config.cmake ${PROJECT_BINARY_DIR}/risray-config-version.cmake DESTINATION ${config_folder})
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/ TYPE INCLUDE)

# In the checkout's layout, which keeps the links among them.
set(data_folder ${CMAKE_INSTALL_DATADIR}/risray)
install(DIRECTORY docs examples DESTINATION ${data_folder} PATTERN __pycache__ EXCLUDE)
install(FILES README.md LICENSE DESTINATION ${data_folder})
install(FILES scene/scene.schema.json DESTINATION ${data_folder}/scene)

add_custom_target(risray_installed DEPENDS risray_c risray_plugin)
if(RISRAY_SCENE)
    add_dependencies(risray_installed risray risray_scene)
endif()

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR DEB)
    set(CPACK_PACKAGE_CONTACT "The risray maintainers")
    set(CPACK_PACKAGE_DESCRIPTION "The risray command, its C and C++ libraries with their headers, and the manual.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION science)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gdal-bin)
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
    include(CPack)
endif()

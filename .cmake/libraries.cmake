# Each part is a static library, PART_core, for the project's own programs, and a shared one for everyone else's.

# The sources of a folder compile as one, which halves the build. Those that set macros for a library stand alone.
function(add_core_library part)
    add_library(${part}_core STATIC ${ARGN})
    set_target_properties(${part}_core PROPERTIES UNITY_BUILD ${RISRAY_UNITY} UNITY_BUILD_MODE GROUP)
    target_include_directories(${part}_core PUBLIC ${PROJECT_SOURCE_DIR})
    foreach(source ${ARGN})
        file(STRINGS ${source} macros REGEX "^#define")
        if(NOT macros)
            file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR} ${source})
            get_filename_component(folder ${name} DIRECTORY)
            string(MAKE_C_IDENTIFIER ${folder} group)
            set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
        endif()
    endforeach()
endfunction()

# Copies a header to include/risray/NAME, with all that it includes. The copies include each other under risray/, so
# that they cannot clash with a user's own plugin/ or scene/.
function(publish_header header name)
    file(READ ${PROJECT_SOURCE_DIR}/${header} text)
    string(REGEX MATCHALL "#include \"[^\"]+" includes "${text}")
    string(REPLACE "#include \"" "#include \"risray/" text "${text}")
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/include/risray/${name} CONTENT "@text@" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${header})
    list(TRANSFORM includes REPLACE "#include \"" "")
    foreach(included ${includes})
        publish_header(${included} ${included})
    endforeach()
endfunction()

# The installed target risray::PART. Being shared, it spares its users every library that it needs.
function(add_public_library part)
    add_library(risray_${part} SHARED ${ARGN})
    add_library(risray::${part} ALIAS risray_${part})
    set_target_properties(risray_${part} PROPERTIES EXPORT_NAME ${part} LINKER_LANGUAGE CXX INSTALL_RPATH $ORIGIN
        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
    target_include_directories(risray_${part} INTERFACE
        $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    install(TARGETS risray_${part} EXPORT risray)
endfunction()

# Defines risray::c and risray::plugin, and risray::scene unless it was left out of the build.
include(${CMAKE_CURRENT_LIST_DIR}/risray-targets.cmake)

foreach(risray_component ${risray_FIND_COMPONENTS})
    if(risray_FIND_REQUIRED_${risray_component} AND NOT TARGET risray::${risray_component})
        set(risray_FOUND FALSE)
        set(risray_NOT_FOUND_MESSAGE "This risray was installed without '${risray_component}'.")
    endif()
endforeach()

# The oldest versions that risray is built with, which are those of Debian 12.

# A version in find_package would refuse later major versions too, and would not say what to do.
function(require_version name found oldest)
    if(found AND found VERSION_LESS oldest)
        message(FATAL_ERROR "risray needs ${name} ${oldest} or later, but this is ${found}. "
                            "Debian 12 and Ubuntu 24.04 have all that it needs; see docs/installing.md.")
    endif()
endfunction()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    require_version(GCC "${CMAKE_CXX_COMPILER_VERSION}" 12)
elseif(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    require_version(Clang "${CMAKE_CXX_COMPILER_VERSION}" 16)
endif()

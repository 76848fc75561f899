# `cpack` in the build folder makes a Debian package of the headers, the CMake files and the command.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The kinopath developers" CACHE STRING "The package's maintainer")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "A header-only C++20 library of graph search, curves for cars, roadmaps, sampling\n"
    "planners, tours, fleets and tracking control, and a command that runs them.")
string(JOIN "" CPACK_DEBIAN_PACKAGE_DESCRIPTION ${CPACK_DEBIAN_PACKAGE_DESCRIPTION})
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ${KINOPATH_BUILD_CLI})
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev, libnanoflann-dev")
string(JOIN ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS libyaml-cpp-dev libpng-dev nlohmann-json3-dev liburdfdom-dev
       libtinyxml2-dev libassimp-dev libboost-dev coinor-libcbc-dev libgeographiclib-dev libstb-dev pkg-config)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)

include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_DATADIR}/cmake/kinopath")
write_basic_package_version_file("${PROJECT_BINARY_DIR}/kinopath-config-version.cmake"
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(DIRECTORY include/kinopath TYPE INCLUDE)
install(TARGETS kinopath EXPORT kinopath-targets)
install(EXPORT kinopath-targets NAMESPACE kinopath:: DESTINATION "${package_folder}")
install(FILES cmake/kinopath-config.cmake cmake/components.cmake cmake/precompiled.cpp
              "${PROJECT_BINARY_DIR}/kinopath-config-version.cmake" DESTINATION "${package_folder}")
install(FILES LICENSE TYPE DOC)
if(TARGET kinopath_cli)
  install(TARGETS kinopath_cli)
  install(DIRECTORY examples/data DESTINATION "${CMAKE_INSTALL_DATADIR}/kinopath/examples") # For those of --help.
  if(NOT CMAKE_CROSSCOMPILING)
    install(FILES "${PROJECT_BINARY_DIR}/kinopath.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
    install(FILES "${PROJECT_BINARY_DIR}/kinopath.bash" RENAME kinopath
            DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
  endif()
endif()

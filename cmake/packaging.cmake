include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/eccsim)
install(TARGETS eccsim_reference EXPORT eccsim)
install(EXPORT eccsim NAMESPACE eccsim:: FILE eccsim-config.cmake DESTINATION ${package_dir})
# A later release keeps all that an earlier one offered.
write_basic_package_version_file(eccsim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/eccsim-config-version.cmake DESTINATION ${package_dir})
install(DIRECTORY sim/reference DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/eccsim
        FILES_MATCHING PATTERN *.hpp)
install(DIRECTORY rtl DESTINATION ${CMAKE_INSTALL_DATADIR}/eccsim)
install(FILES README.md LICENSE structure.md ai_log.txt DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(ECCSIM_HARNESS)
  install(TARGETS eccsim)
  if(ECCSIM_PREBUILT)
    install(DIRECTORY ${ECCSIM_PREBUILT} DESTINATION lib)
  endif()
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The eccsim authors")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "verilator (>= 5.006), g++ (>= 4:12), python3-venv")  # the last for `setup`
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ghdl)  # for VHDL
  include(CPack)
endif()

# Every RTL instance that is built into the program. sim/cores describes each under the same name.

eccsim_model(polar64_crc16_encoder FILES polar_common_pkg.sv polar64_crc16_encoder.sv)
eccsim_model(polar64_crc16_decoder HOT FILES polar_common_pkg.sv polar64_crc16_decoder.sv)
foreach(top polar64_crc16_encoder polar64_crc16_decoder)
  eccsim_model(${top}_hardened TOP ${top} FILES polar_common_pkg.sv ${top}.sv PARAMETERS HARDENED=1)
endforeach()

set(divider crc_division_stage.sv crc_divider.sv)
foreach(suffix "" _40_24)
  set(shape)
  if(suffix)
    set(shape PARAMETERS K=24 R=16)
  endif()
  eccsim_model(crc_parallel_encoder${suffix} TOP crc_parallel_encoder ${shape}
               FILES ${divider} crc_parallel_encoder.sv)
  eccsim_model(crc_parallel_checker${suffix} TOP crc_parallel_checker ${shape}
               FILES ${divider} crc_parallel_checker.sv)
  eccsim_model(crc_serial_encoder${suffix} TOP crc_serial_encoder ${shape}
               FILES crc_serial_encoder.sv)
endforeach()

function(eccsim_crc_stream instance width poly init refin refout xorout data_bits)
  eccsim_model(${instance} TOP crc_stream FILES crc_stream.sv
               PARAMETERS WIDTH=${width} POLY=${width}'h${poly} INIT=${width}'h${init}
                          REFIN=1'b${refin} REFOUT=1'b${refout} XOROUT=${width}'h${xorout}
                          DATA_BITS=${data_bits})
endfunction()

eccsim_crc_stream(crc3_gsm 3 3 0 0 0 7 8)
eccsim_crc_stream(crc5_usb 5 05 1F 1 1 1F 4)
eccsim_crc_stream(crc12_umts 12 80F 0 0 1 0 36)
eccsim_crc_stream(crc16_xmodem 16 1021 0 0 0 0 8)
eccsim_crc_stream(crc16_ibm_3740 16 1021 FFFF 0 0 0 24)
eccsim_crc_stream(crc16_riello 16 1021 B2AA 1 1 0 1)
eccsim_crc_stream(crc24_ble 24 00065B 555555 1 1 0 12)
eccsim_crc_stream(crc64_xz 64 42F0E1EBA9EA3693 FFFFFFFFFFFFFFFF 1 1 FFFFFFFFFFFFFFFF 24)

eccsim_model(golay_weight_unit FILES golay_weight.sv golay_weight_unit.sv)
set(decoder TOP golay_decoder
            FILES golay_pkg.sv golay_weight.sv golay_decoder_pipelined.sv golay_decoder_compact.sv
                  golay_decoder.sv)
foreach(length 24 23)
  string(REPLACE golay24 golay prefix golay${length})
  eccsim_model(${prefix}_encoder TOP golay_encoder FILES golay_pkg.sv golay_encoder.sv PARAMETERS N=${length})
  eccsim_model(${prefix}_decoder ${decoder} PARAMETERS N=${length})
  eccsim_model(${prefix}_decoder_compact ${decoder} PARAMETERS N=${length} COMPACT=1'b1)
endforeach()

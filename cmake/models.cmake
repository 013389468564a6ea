# Every RTL instance that is built into the program. sim/cores describes each under the same name.

eccsim_model(polar64_crc16_encoder FILES polar_common_pkg.sv polar64_crc16_encoder.sv
             INPUT data_in OUTPUT codeword)
eccsim_model(polar64_crc16_decoder FILES polar_common_pkg.sv polar64_crc16_decoder.sv
             INPUT rx OUTPUT data_out VALID valid)

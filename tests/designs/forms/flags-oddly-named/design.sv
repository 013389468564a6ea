// Two (8,4) SECDED decoders whose flags are easy to misread. `bug` chooses a fault.
package nibble_pkg;
  function automatic logic [3:0] syndrome_of(logic [7:0] w);
    return {^(w & 8'h8E), ^(w & 8'h4D), ^(w & 8'h2B), ^(w & 8'h17)};
  endfunction

  function automatic logic [3:0] flips_of(logic [3:0] s);
    return {s == 4'hE, s == 4'hD, s == 4'hB, s == 4'h7};
  endfunction
endpackage

module many_flags_dec (
    input  logic [7:0] code,
    input  logic [1:0] bug,
    output logic [3:0] data,
    output logic [1:0] ecc_result,
    output logic [1:0] n_errors,
    output logic       corrected_data_bit,
    output logic       corrected_check_bit
);
  logic [3:0] s, flips;
  assign s = nibble_pkg::syndrome_of(code);
  assign flips = nibble_pkg::flips_of(s);
  assign data = code[3:0] ^ flips;
  assign ecc_result = {|s && !(^s), |s};
  assign n_errors = {|s && !(^s) && !(bug == 1 && s == 4'h3), ^s};
  assign corrected_data_bit = |flips;
  assign corrected_check_bit = ^s && flips == 0 && !(bug == 2 && s == 4'h1);
endmodule

module one_flag_dec (
    input  logic [7:0] code,
    output logic [3:0] data,
    output logic       correctable
);
  logic [3:0] s;
  assign s = nibble_pkg::syndrome_of(code);
  assign data = code[3:0] ^ nibble_pkg::flips_of(s);
  assign correctable = s == 0 || ^s;
endmodule

`include "uvm_macros.svh"
module tb_mem_secded_dec;
  import uvm_pkg::*;
  logic [71:0] code;
  mem_secded_dec dut (.code_i(code), .data_o(), .err_o());
  initial run_test();
endmodule

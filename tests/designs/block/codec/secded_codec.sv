// Both sides of a memory's (22,16) code in one module.
module secded_codec (
    input  logic [15:0] wr_data,
    output logic [21:0] wr_code,
    input  logic [21:0] rd_code,
    output logic [15:0] rd_data,
    output logic        sbe,
    output logic        dbe
);
  function automatic logic [95:0] pick_columns();
    int taken = 0;
    pick_columns = '0;
    for (int v = 1; taken < 16; v++) begin
`ifdef DISTANCE_3
      if ((v & (v - 1)) != 0) begin
`else
      if ((v & (v - 1)) != 0 && ^v) begin
`endif
        pick_columns[6*taken+:6] = v[5:0];
        taken++;
      end
    end
  endfunction
  localparam logic [95:0] COLS = pick_columns();

  function automatic logic [5:0] chk(logic [15:0] x);
    chk = '0;
    for (int i = 0; i < 16; i++) chk ^= COLS[6*i+:6] & {6{x[i]}};
  endfunction

  logic [ 5:0] syn;
  logic [21:0] hit;

  assign wr_code = {chk(wr_data), wr_data};

  assign syn = rd_code[21:16] ^ chk(rd_code[15:0]);
  always_comb begin
    for (int i = 0; i < 16; i++) hit[i] = syn == COLS[6*i+:6];
    for (int i = 0; i < 6; i++) hit[16+i] = syn == 6'd1 << i;
  end
  assign rd_data = rd_code[15:0] ^ hit[15:0];
  assign sbe = |hit;
  assign dbe = |syn && !sbe;
endmodule

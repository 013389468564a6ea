// A CRC over a message of any length, DATA_BITS per clock. The parameters are those of the CRC
// catalogue, and default to CRC-16/XMODEM. Latency 0: `crc` covers the message up to the last start.
module crc_stream #(
    parameter int WIDTH = 16,
    parameter logic [WIDTH-1:0] POLY = 16'h1021,  // without its leading 1, never reflected
    parameter logic [WIDTH-1:0] INIT = '0,
    parameter bit REFIN = 1'b0,  // data_in goes in from bit 0 up, not from the top down
    parameter bit REFOUT = 1'b0,
    parameter logic [WIDTH-1:0] XOROUT = '0,
    parameter int DATA_BITS = 8
) (
    input  logic                 clk,
    input  logic                 rst_n,
    input  logic                 start,
    input  logic                 first,  // this word begins a new message
    input  logic [DATA_BITS-1:0] data_in,
    output logic                 done,
    output logic [    WIDTH-1:0] crc
);
  if (WIDTH < 1 || DATA_BITS < 1 || !POLY[0]) begin : bad_parameters
    $error("crc_stream: WIDTH and DATA_BITS must be at least 1, and POLY must be odd");
  end

  // Which bits of {state, data_in} are XORed into one bit of the next state.
  typedef logic [WIDTH+DATA_BITS-1:0] taps_t;

  // Follows one output bit back through the DATA_BITS shifts of a serial CRC register.
  function automatic taps_t taps_of(input int position);
    logic [WIDTH-1:0] state = WIDTH'(1) << position;
    logic [DATA_BITS-1:0] data = '0;
    for (int shift = DATA_BITS - 1; shift >= 0; shift--) begin
      logic through_feedback = ^(state & POLY);
      state = state >> 1;
      state[WIDTH-1] = through_feedback;
      data[REFIN ? shift : DATA_BITS-1-shift] = through_feedback;
    end
    return {state, data};
  endfunction

  logic [WIDTH-1:0] state_d, state_q;
  taps_t operands;

  assign operands = {first ? INIT : state_q, data_in};

  for (genvar i = 0; i < WIDTH; i++) begin : network
    localparam taps_t TAPS = taps_of(i);
    assign state_d[i] = ^(operands & TAPS);
    assign crc[i] = state_q[REFOUT ? WIDTH-1-i : i] ^ XOROUT[i];
  end

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      done <= 1'b0;
      state_q <= INIT;
    end else begin
      done <= start;
      if (start) state_q <= state_d;
    end
  end

endmodule

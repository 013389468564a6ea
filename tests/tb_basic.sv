// A self-checking smoke bench for any simulator. It prints a score out of 30.
// The expected values are the published known answers, not results of the package under test.
module tb_basic;
  import polar_common_pkg::*;

  localparam logic [23:0] PAYLOAD = 24'hABCDEF;
  localparam logic [63:0] CODEWORD = 64'h0A174430AF172DFC;
  localparam int WATCHED_EDGES = 16;

  logic clk = 1'b0;
  logic rst_n = 1'b1;
  logic encoder_start = 1'b0;
  logic decoder_start = 1'b0;
  logic [63:0] rx = '0;
  logic encoder_done, decoder_done, valid;
  logic [63:0] codeword;
  logic [23:0] data_out;

  polar64_crc16_encoder encoder (
      .clk, .rst_n, .start(encoder_start), .data_in(PAYLOAD), .done(encoder_done), .codeword
  );
  polar64_crc16_decoder decoder (
      .clk, .rst_n, .start(decoder_start), .rx, .done(decoder_done), .data_out, .valid
  );

  initial forever #5 clk = !clk;

  logic encoder_ok = 1'b1;
  logic decoder_ok = 1'b1;
  logic timing_ok = 1'b1;

  // What the last frame gave while done was 1.
  logic [63:0] got_codeword;
  logic [23:0] got_data;
  logic got_valid;

  function automatic logic report(input string what, input logic ok);
    $display("%s  %s", ok === 1'b1 ? "pass" : "FAIL", what);
    return ok === 1'b1;
  endfunction

  // Drives the start signals directly: through a `ref` argument, Verilator would miss the pulse.
  task automatic run_frame(input logic decoding);
    int latency = -1;
    int pulses = 0;
    {got_codeword, got_data, got_valid} = 'x;
    @(negedge clk) {decoder_start, encoder_start} = {decoding, !decoding};
    for (int n = 0; n < WATCHED_EDGES; n++) begin
      @(negedge clk) {decoder_start, encoder_start} = '0;  // rising edge n has just passed
      if ((decoding ? decoder_done : encoder_done) !== 1'b0) begin
        pulses++;
        latency = n;
        {got_codeword, got_data, got_valid} = {codeword, data_out, valid};
      end
    end
    if (pulses != 1 || !(decoding ? latency >= 1 && latency <= 12 : latency == 2)) begin
      timing_ok &= report($sformatf("done was high %0d times, last at latency %0d", pulses, latency), 1'b0);
    end
  endtask

  task automatic decode(input logic [63:0] flips);
    @(negedge clk) rx = CODEWORD ^ flips;
    run_frame(1'b1);
  endtask

  function automatic logic corrected();
    return got_valid === 1'b1 && got_data === PAYLOAD;
  endfunction

  initial begin
    int score;
    #1 rst_n = 1'b0;
    repeat (2) @(negedge clk);
    rst_n = 1'b1;

    encoder_ok &= report("the tables partition 0..63", pos_tables_ok());
    encoder_ok &= report("the lightest information row weighs 8", min_info_row_weight() == 8);
    encoder_ok &= report("crc16_ccitt24", crc16_ccitt24(PAYLOAD) === 16'h21A4);
    encoder_ok &= report("build_u", build_u(PAYLOAD, 16'h21A4) === 64'h00041304173D4F54);
    encoder_ok &= report("polar_transform64", polar_transform64(64'h00041304173D4F54) === CODEWORD);
    run_frame(1'b0);
    encoder_ok &= report("the encoder's codeword", got_codeword === CODEWORD);

    decode('0);
    decoder_ok &= report("A: no flip", corrected());
    decode(64'h20);
    decoder_ok &= report("B1: bit 5", corrected());
    decode(64'h8000_0000_0000_0001);
    decoder_ok &= report("B2: bits 0, 63", corrected());
    decode(64'h8000_0000_0000_0003);
    decoder_ok &= report("B3: bits 0, 1, 63", corrected());
    decode(64'h0F);
    decoder_ok &= report("C: four flips are rejected", got_valid === 1'b0);
    decode(64'h1F);
    decoder_ok &= report("fail-safe: five flips give no wrong data", got_valid === 1'b0 || corrected());

    score = 10 * (int'(encoder_ok) + int'(decoder_ok) + int'(timing_ok));
    $display("SMOKE SCORE: %0d/30", score);
    if (score != 30) $fatal(1, "the smoke test failed");
    $finish;
  end

endmodule

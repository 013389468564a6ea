// Streams golden vectors through both modules under a four-state simulator. Registers start as X,
// and inputs are X whenever start is 0. After reset, no X may reach done, or a result that counts.
module tb_four_state;
  localparam int FRAMES = 500;

  logic [87:0] encoder_vectors[0:FRAMES-1];
  logic [91:0] decoder_vectors[0:FRAMES-1];

  logic clk = 1'b0;
  logic rst_n = 1'b1;
  logic start, encoder_done, decoder_done, valid;
  logic [23:0] data_in, data_out;
  logic [63:0] rx, codeword;

  polar64_crc16_encoder encoder (.clk, .rst_n, .start, .data_in, .done(encoder_done), .codeword);
  polar64_crc16_decoder decoder (.clk, .rst_n, .start, .rx, .done(decoder_done), .data_out, .valid);

  logic [2:0] due = '0;
  int sent = 0;
  int seen = 0;

  initial begin
    $readmemh("encoder.mem", encoder_vectors);
    $readmemh("decoder.mem", decoder_vectors);
    #1 rst_n = 1'b0;  // with no clock edge, so that only the reset can clear an X
    #1 rst_n = 1'b1;
    for (int cycle = 0; seen < FRAMES; cycle++) begin
      start = sent < FRAMES && cycle % 7 != 0 && cycle % 11 > 2;
      {data_in, rx} = start ? {encoder_vectors[sent][87:64], decoder_vectors[sent][91:28]} : 'x;
      sent += start ? 1 : 0;
      due = {due[1:0], start};
      #1 clk = 1'b1;
      #1 clk = 1'b0;
      if ({encoder_done, decoder_done} !== {2{due[2]}}) begin
        $fatal(1, "cycle %0d: done is %b%b", cycle, encoder_done, decoder_done);
      end
      if (due[2]) begin
        if ({codeword, valid, data_out} !== {encoder_vectors[seen][63:0], decoder_vectors[seen][24:0]} ||
            ^{codeword, valid, data_out} === 1'bx) begin
          $fatal(1, "frame %0d: %h %b %h", seen, codeword, valid, data_out);
        end
        seen++;
      end
    end
    $display("%0d frames without an X", seen);
    $finish;
  end

endmodule

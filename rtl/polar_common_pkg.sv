// The Polar(64,40) + CRC-16 code: its position tables and the steps of encoding.
package polar_common_pkg;

  localparam int N = 64;  // codeword bits
  localparam int K = 40;  // information bits: the data, then its CRC
  localparam int F = 24;  // frozen bits, always 0

  localparam int DATA_BITS = 24;
  localparam int CRC_BITS = 16;
  localparam int STAGES = $clog2(N);

  // The indices with at most three ones, less 0 and 1. Their rows weigh 8 or more.
  localparam int INFO_POS[0:K-1] = '{
      2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 18, 19, 20, 21, 22, 24, 25, 26, 28,
      32, 33, 34, 35, 36, 37, 38, 40, 41, 42, 44, 48, 49, 50, 52, 56
  };

  localparam int FROZEN_POS[0:F-1] = '{
      0, 1, 15, 23, 27, 29, 30, 31, 39, 43, 45, 46, 47, 51, 53, 54, 55, 57, 58, 59, 60, 61, 62, 63
  };

  // Bit i of LOW_HALF[s] is set when bit s of i is clear: the lower index of each pair in stage s.
  function automatic logic [STAGES-1:0][N-1:0] low_halves();
    logic [STAGES-1:0][N-1:0] halves;
    for (int s = 0; s < STAGES; s++) begin
      for (int i = 0; i < N; i++) halves[s][i] = !i[s];
    end
    return halves;
  endfunction

  localparam logic [STAGES-1:0][N-1:0] LOW_HALF = low_halves();

  // CRC-16/XMODEM of three bytes: x^16 + x^12 + x^5 + 1 (16'h1021), initial value 0, data[23] first.
  // It is long division, a byte at a time.
  function automatic logic [CRC_BITS-1:0] crc16_ccitt24(input logic [DATA_BITS-1:0] data);
    logic [CRC_BITS-1:0] crc = '0;
    for (int i = DATA_BITS - 8; i >= 0; i -= 8) begin
      logic [7:0] top = crc[15:8] ^ data[i+:8];
      // Within a byte, only the x^12 term feeds back, four bits further down.
      logic [CRC_BITS-1:0] quotient = {8'b0, top ^ (top >> 4)};
      crc = (crc << 8) ^ (quotient << 12) ^ (quotient << 5) ^ quotient;
    end
    return crc;
  endfunction

  function automatic logic [N-1:0] build_u(input logic [DATA_BITS-1:0] data,
                                           input logic [CRC_BITS-1:0] crc);
    logic [K-1:0] info = {data, crc};
    logic [N-1:0] u = '0;
    for (int k = 0; k < K; k++) u[INFO_POS[k]] = info[K-1-k];
    return u;
  endfunction

  // The inverse of build_u: {data, crc}.
  function automatic logic [K-1:0] info_bits(input logic [N-1:0] u);
    logic [K-1:0] info = '0;
    for (int k = 0; k < K; k++) info = {info[K-2:0], u[INFO_POS[k]]};
    return info;
  endfunction

  // The butterfly, direction "up": v[i + 2^s] ^= v[i]. It is its own inverse.
  // The stages commute; the widest goes first because that maps to fewer LUTs.
  function automatic logic [N-1:0] polar_transform64(input logic [N-1:0] u);
    logic [N-1:0] v = u;
    for (int s = STAGES - 1; s >= 0; s--) v ^= (v & LOW_HALF[s]) << (1 << s);
    return v;
  endfunction

  function automatic logic [N-1:0] frozen_mask();
    logic [N-1:0] mask = '0;
    for (int k = 0; k < F; k++) mask[FROZEN_POS[k]] = 1'b1;
    return mask;
  endfunction

  // K + F = N entries can cover all N positions only if none is repeated.
  function automatic logic pos_tables_ok();
    logic in_range = 1'b1;
    for (int k = 0; k < K; k++) in_range &= INFO_POS[k] >= 0 && INFO_POS[k] < N;
    for (int k = 0; k < F; k++) in_range &= FROZEN_POS[k] >= 0 && FROZEN_POS[k] < N;
    return in_range && (build_u('1, '1) | frozen_mask()) == '1;
  endfunction

  // The lightest information row, which is the polar code's minimum distance.
  function automatic int min_info_row_weight();
    int lightest = N;
    for (int k = 0; k < K; k++) begin
      int weight = $countones(polar_transform64(N'(1) << INFO_POS[k]));
      if (weight < lightest) lightest = weight;
    end
    return lightest;
  endfunction

endpackage

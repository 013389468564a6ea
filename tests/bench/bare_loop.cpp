// Stands in for the adapter: two eval() calls for each word, and no check at all.
#include <binding.hpp>
#include <cstdint>
#include <span>

extern "C" std::uint64_t ECCSIM_BLUEPRINT(std::span<const std::uint64_t> words) {
  VerilatedContext context;
  context.threads(1);
  ECCSIM_CLASS top(&context);
  top.rst_n = 1;
  top.start = 1;
  std::uint64_t sum = 0;
  for (const std::uint64_t word : words) {
    top.rx = word;
    top.clk = 0;
    top.eval();
    top.clk = 1;
    top.eval();
    sum += top.data_out;
  }
  return sum;
}

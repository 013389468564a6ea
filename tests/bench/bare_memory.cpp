// Stands in for the adapter: makes a request in each clock from the bits of a word, and checks
// nothing.
#include <binding.hpp>
#include <cstdint>
#include <span>

extern "C" std::uint64_t ECCSIM_BLUEPRINT(std::span<const std::uint64_t> requests) {
  VerilatedContext context;
  context.threads(1);
  ECCSIM_CLASS top(&context);
  std::uint64_t sum = 0;
  top.rst_ni = 1;
  for (const std::uint64_t request : requests) {
    top.wdata_i = static_cast<std::uint32_t>(request);
    top.addr_i = request >> 32 & 0xC;
    top.be_i = (request >> 40 & 1) != 0 ? 0xF : request >> 36 & 0xF;
    top.we_i = request >> 41 & 1;
    top.req_i = (request >> 42 & 3) != 0 ? 1 : 0;
    top.clk_i = 0;
    top.eval();
    sum += top.rdata_o;
    top.clk_i = 1;
    top.eval();
  }
  return sum;
}

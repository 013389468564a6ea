// Stands in for the adapter: sends the bytes as frames of 204, and checks nothing.
#include <binding.hpp>
#include <cstdint>
#include <span>

extern "C" std::uint64_t ECCSIM_BLUEPRINT(std::span<const std::uint64_t> bytes) {
  constexpr std::size_t kIn = 204;
  constexpr std::size_t kOut = 188;
  VerilatedContext context;
  context.threads(1);
  ECCSIM_CLASS top(&context);
  std::uint64_t sum = 0;
  std::size_t sent = 0;
  top.m_tready = 1;
  for (std::size_t cycle = 0, taken = 0; taken < bytes.size() / kIn * kOut; ++cycle) {
    top.aresetn = cycle > 1 ? 1 : 0;
    top.s_tvalid = cycle > 1 && sent < bytes.size() ? 1 : 0;
    top.s_tdata = top.s_tvalid != 0 ? bytes[sent] : 0;
    top.s_tlast = sent % kIn == kIn - 1 ? 1 : 0;
    top.aclk = 0;
    top.eval();
    sent += top.s_tvalid & top.s_tready;
    taken += top.m_tvalid & top.aresetn;
    sum += top.m_tdata;
    top.aclk = 1;
    top.eval();
  }
  return sum;
}

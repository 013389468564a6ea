#include "dut/outside_array.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "dut/wrapper.hpp"
#include "support/bits.hpp"

namespace eccsim::dut {
namespace {

class WithArray final : public Wrapper {
public:
  WithArray(const Module& module, const ArrayPorts& ports, const Setup& setup)
      : Wrapper(module, setup),
        ports_(ports),
        clock_(place_of(ports.clock)),
        select_(place_of(ports.select.name)),
        write_(place_of(ports.write.name)),
        write_address_(place_of(ports.write_address)),
        read_address_(place_of(ports.read_address)),
        write_data_(place_of(ports.write_data)),
        mask_(place_of(ports.mask)),
        read_data_(place_of(ports.read_data)),
        rows_(bit(std::min(write_address_.width, kWidestOutsideAddress))),
        // The system gives pages of zeros as they are touched, so a large array costs nothing.
        cells_(static_cast<std::uint8_t*>(std::calloc(rows_, write_data_.bytes)), std::free),
        read_(write_data_.bytes),
        written_(write_data_.bytes) {}

  std::vector<Array> arrays() override {
    std::vector<Array> all = Wrapper::arrays();
    all.push_back({"outside", cells_.get(), rows_ * write_data_.bytes, rows_});
    return all;
  }

  // The RAM sees the outputs as they were before the edge, and the module sees its data after it.
  void eval() override {
    const bool rises = !std::exchange(was_high_, *clock_.at != 0) && was_high_;
    const std::vector<std::uint8_t> earlier =
        rises && ports_.latency > 1 ? read_ : std::vector<std::uint8_t>();
    if (rises) take_edge();
    Wrapper::eval();
    if (ports_.latency > 0 && !rises) return;
    const std::uint8_t* data = ports_.latency == 1 ? read_.data() : earlier.data();
    std::memcpy(read_data_.at, ports_.latency == 0 ? row_at(read_address_) : data, read_.size());
    Wrapper::eval();
  }

private:
  [[nodiscard]] std::uint8_t* row_at(const Place& address) const {
    std::uint32_t row = 0;
    std::memcpy(&row, address.at, std::min(address.bytes, sizeof row));
    return cells_.get() + (row & (rows_ - 1)) * write_data_.bytes;
  }

  void take_edge() {
    const bool is_dual = read_address_.at != write_address_.at;
    const bool is_selected =
        select_.at == nullptr || (*select_.at != 0) != ports_.select.active_low;
    const bool writes = (is_selected || is_dual) && (*write_.at != 0) != ports_.write.active_low;
    if (is_selected && (is_dual || !writes))
      std::memcpy(read_.data(), row_at(read_address_), read_.size());
    if (!writes) return;
    std::uint8_t* row = row_at(write_address_);
    std::memcpy(written_.data(), write_data_.at, written_.size());
    for (int i = 0; mask_.at != nullptr && i < write_data_.width; ++i) {
      const int lane = i / ((write_data_.width + mask_.width - 1) / mask_.width);
      if ((mask_.at[lane / 8] >> lane % 8 & 1) == 0)
        written_[i / 8] ^= (written_[i / 8] ^ row[i / 8]) & 1U << i % 8;
    }
    std::memcpy(row, written_.data(), written_.size());
  }

  ArrayPorts ports_;
  Place clock_, select_, write_, write_address_, read_address_, write_data_, mask_, read_data_;
  std::size_t rows_;
  std::unique_ptr<std::uint8_t, decltype(&std::free)> cells_;
  std::vector<std::uint8_t> read_;
  std::vector<std::uint8_t> written_;
  bool was_high_ = false;
};

}  // namespace

ModulePtr with_outside_array(ModulePtr module, const ArrayPorts& ports) {
  Module whole = *module;
  whole.make = [module = std::move(module), ports](const Setup& setup) {
    return std::make_unique<WithArray>(*module, ports, setup);
  };
  return std::make_shared<const Module>(std::move(whole));
}

}  // namespace eccsim::dut

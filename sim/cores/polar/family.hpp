#pragma once

#include "plan/family.hpp"
#include "reference/polar.hpp"

namespace eccsim::polar {

inline constexpr const char* kEncoderModule = "polar64_crc16_encoder";
inline constexpr const char* kDecoderModule = "polar64_crc16_decoder";

using CodecPtr = std::shared_ptr<const Codec>;

Family family();

}  // namespace eccsim::polar

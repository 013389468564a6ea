#include "learn/names.hpp"

#include <fmt/ranges.h>

#include "catch.hpp"

namespace eccsim::learn {
namespace {

std::string spaced(std::string_view name) {
  const Name read(name);
  return fmt::format("{}", fmt::join(read.words(), " "));
}

void check_meaning(Hint meaning, int width, std::initializer_list<const char*> names) {
  for (const char* name : names) {
    CAPTURE(name, width);
    CHECK(Name(name).meaning(width) == meaning);
  }
}

TEST_CASE("a name splits at underscores, capitals and digits", "[names]") {
  CHECK(spaced("o_DataValid2") == "o data valid 2");
  CHECK(spaced("CRCOut") == "crc out");
  CHECK(spaced("DATA_IN") == "data in");
  CHECK(spaced("__crc32_q_") == "crc 32 q");
  CHECK(spaced("bus.data[3]") == "bus data 3");
}

TEST_CASE("glued words come apart only if all of them are known", "[names]") {
  CHECK(spaced("aresetn") == "a reset n");
  CHECK(spaced("rstn") == "rst n");
  CHECK(spaced("s_tvalid") == "s t valid");
  CHECK(spaced("DATAIN") == "data in");
  for (const char* whole : {"burst", "token", "result", "present", "sparse", "elastic", "nuclear"})
    CHECK(spaced(whole) == whole);
}

TEST_CASE("a hint inside another word is none", "[names]") {
  for (const char* name : {"decoder_start", "wr_stb", "burst", "first", "result", "present"}) {
    CAPTURE(name);
    CHECK_FALSE(Name(name).has(Hint::reset));
  }
  CHECK_FALSE(Name("block").has(Hint::clock));
  CHECK_FALSE(Name("token").has_any({Hint::good, Hint::enable}));
  CHECK_FALSE(Name("interrupt").has(Hint::error));
  CHECK_FALSE(Name("invalid").has(Hint::valid));
  CHECK_FALSE(Name("uncorrectable").has(Hint::corrected));
  CHECK_FALSE(Name("decoder").has_any({Hint::codeword, Hint::encoder}));
}

TEST_CASE("the words of a phrase mean nothing by themselves", "[names]") {
  check_meaning(Hint::first, 1, {"start_of_frame", "StartOfPacket"});
  check_meaning(Hint::last, 1, {"end_of_frame"});
  CHECK_FALSE(Name("start_of_frame").has(Hint::start));
  check_meaning(Hint::uncorrectable, 1, {"not_corrected", "non_correctable"});
  CHECK_FALSE(Name("not_corrected").has(Hint::corrected));
  CHECK_FALSE(Name("not_corrected").active_low());
}

TEST_CASE("the usual names of controls are known", "[names]") {
  check_meaning(Hint::clock, 1, {"clk", "CLOCK", "aclk", "clk_i", "wr_clk"});
  check_meaning(Hint::reset, 1, {"rst", "RESET", "aresetn", "nreset", "rst_ni", "PRESETn"});
  check_meaning(Hint::clear, 1, {"clr", "crc_clear"});
  check_meaning(Hint::first, 1, {"first", "sof", "crc_init"});
  check_meaning(Hint::last, 1, {"s_tlast", "EOF"});
  check_meaning(Hint::start, 1, {"start", "decoder_start"});
  check_meaning(Hint::valid, 1, {"vld", "s_tvalid", "wr_stb"});
  check_meaning(Hint::enable, 1, {"en", "crc_en", "stall"});
  check_meaning(Hint::clock_enable, 1, {"clk_en", "clken"});
}

TEST_CASE("a name says whether its pin is active low", "[names]") {
  for (const char* name : {"rst_n", "nreset", "aresetn", "rst_ni", "ce_b", "reset_l_i", "err_n_o",
                           "no_error", "error_free", "stall"}) {
    CAPTURE(name);
    CHECK(Name(name).active_low());
  }
  for (const char* name : {"rst", "en", "din", "data_in", "b", "b_valid", "err_o", "stall_n"}) {
    CAPTURE(name);
    CHECK_FALSE(Name(name).active_low());
  }
}

TEST_CASE("the meaning of a name depends on the port's width", "[names]") {
  check_meaning(Hint::valid, 1, {"data_valid", "data_tick"});
  check_meaning(Hint::bytes, 4, {"data_valid", "byte_en", "s_tkeep"});
  check_meaning(Hint::first, 1, {"first_word"});
  check_meaning(Hint::last, 1, {"last_data"});
  check_meaning(Hint::data, 8, {"last_data", "corrected_data"});
  check_meaning(Hint::corrected, 1, {"corrected_data"});
  check_meaning(Hint::none, 8, {"first_word", "rst", "clk"});
}

TEST_CASE("of several hints, one rules out the others", "[names]") {
  check_meaning(Hint::data, 8, {"crc_data", "ecc_data"});
  check_meaning(Hint::codeword, 13, {"encoded_data"});
  check_meaning(Hint::syndrome, 5, {"ecc_syndrome", "err_syn"});
  check_meaning(Hint::error, 2, {"ecc_err"});
  check_meaning(Hint::count, 8, {"err_count"});
  check_meaning(Hint::position, 4, {"err_pos"});
  check_meaning(Hint::good, 1, {"crc_ok"});
  check_meaning(Hint::log, 1, {"ue_sticky"});
  check_meaning(Hint::inject, 1, {"inject_err"});
  check_meaning(Hint::mode, 1, {"ecc_en", "correct_en"});
}

TEST_CASE("the name of a flag may count its errors", "[names]") {
  for (const char* name : {"single_err", "sbe", "err_1bit"}) CHECK(Name(name).errors() == 1);
  for (const char* name : {"DoubleError", "dbe", "err_2bit"}) CHECK(Name(name).errors() == 2);
  CHECK(Name("triple_err").errors() == 3);
  CHECK(Name("err").errors() == 0);
}

TEST_CASE("a cryptic name means nothing", "[names]") {
  const std::string endless(5000, 'a');
  for (const int width : {1, 8})
    check_meaning(Hint::none, width, {"", "_", "X", "q7", "42", "\xC3\xA9", endless.c_str()});
}

TEST_CASE("a common word is not cut into hints", "[names]") {
  for (const char* word : {"value", "nonce", "token", "parse"})
    CHECK(learn::Name(word).words().size() == 1);
}

}  // namespace
}  // namespace eccsim::learn

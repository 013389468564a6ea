// What the names of modules and ports suggest. Behaviour has the last word wherever it can.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace eccsim {

/// A name as lower-case words: `o_DataValid2` is o, data, valid and 2.
class Name {
public:
  explicit Name(std::string_view name);

  /// Lists have one space between their entries. An entry that ends in * matches the start of a
  /// word, and one that starts with * matches anywhere in the name, even across words.
  [[nodiscard]] bool has(std::string_view list) const;

  /// As in rst_n, rstn, rst_ni, nreset and ce_b.
  [[nodiscard]] bool active_low() const;

  [[nodiscard]] bool clock() const { return has("*clk *clock ck") && !enable(); }
  [[nodiscard]] bool reset() const {
    return has("*rst *reset res clr clear") && !has("first burst");
  }
  [[nodiscard]] bool enable() const {
    return has("en ena *enable ce cen cke clken stall hold adv*");
  }
  [[nodiscard]] bool valid() const {
    return has("*valid *vld val dv stb strobe req start go load");
  }
  [[nodiscard]] bool done() const { return has("*valid *vld val dv stb strobe ack done finish*"); }
  [[nodiscard]] bool streams() const {
    return has("sop eop sof eof *last first sync *startofpacket *endofpacket serial");
  }

  /// An input that spoils the word on purpose.
  [[nodiscard]] bool injects() const {
    return has("inj* force* mask flip* fault* err* corrupt* poison*");
  }
  [[nodiscard]] bool data() const {
    return has("*data* din dout msg message payload info decoded");
  }
  [[nodiscard]] bool check() const { return has("check* chk* par parity* ecc red*") && !data(); }
  [[nodiscard]] bool codeword() const { return has("code* cw encoded"); }
  [[nodiscard]] bool syndrome() const { return has("syn* *syndrome"); }
  [[nodiscard]] bool error() const {
    return has("*err* detect* flag* fault* bad mismatch* status alarm*");
  }
  [[nodiscard]] bool all_is_well() const {
    return has("ok good *valid *noerr clean pass*") && !has("invalid");
  }
  [[nodiscard]] bool uncorrectable() const {
    return has("*uncor *noncor *notcor *unrecov *unfix unc ue ncerr due multi* mbe fatal fail*");
  }
  [[nodiscard]] bool corrected() const {
    return has("cor corr* ce fix* repair*") && !uncorrectable();
  }

  /// 1 for single_err, 2 for double_err, 3 for triple_err; or else 0.
  [[nodiscard]] int errors() const;

private:
  std::vector<std::string> words_;
  std::string joined_;
};

struct ModulePair {
  std::string encoder;
  std::string decoder;
};

/// The modules whose names differ only by enc and dec, or the like. If there is none: the only
/// encoder with the only decoder, or else the only module that may be both.
std::vector<ModulePair> find_pairs(const std::vector<std::string>& modules);

}  // namespace eccsim

// The staged text as Yosys gets it, and the way back from Yosys's places to the user's.
#pragma once

#include "import/verilog/staging.hpp"

namespace eccsim::rtl {

class YosysText {
public:
  /// `staging` must outlive this.
  explicit YosysText(const Staging& staging);

  /// Each character is where it was in the staged file.
  [[nodiscard]] const std::vector<StagedFile>& files() const { return files_; }

  struct Origin {
    std::string place;              ///< "dec.sv:15", or empty if unknown.
    std::string quote;              ///< What stands there, if Yosys gave a range.
    std::optional<bool> pull = {};  ///< Of a net declared there as tri0 or tri1.
  };

  /// `source` is as Yosys writes it: "0.sv:17.3-17.9".
  [[nodiscard]] Origin origin(const std::string& source) const;

  /// Puts the user's file and line into a message from Yosys.
  [[nodiscard]] std::string reworded(const std::string& message) const;

private:
  struct Index {
    const StagedFile* staged = nullptr;
    std::vector<std::size_t> line_starts = {0};
    std::map<std::size_t, bool> pulls = {};  // by the offset of the net's name
  };

  std::vector<StagedFile> files_;
  std::map<std::string, Index> indexes_;
};

}  // namespace eccsim::rtl

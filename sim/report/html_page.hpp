// The pieces that all pages share. Parameters named `text` are escaped; those named `html` are not.
#pragma once

#include "report/table.hpp"
#include "result/upsets.hpp"

namespace eccsim::html {

std::string escaped(std::string_view text);

/// `<name class="classes">text</name>`.
std::string element(std::string_view name, std::string_view text, std::string_view classes = {});

std::string page(std::string_view title_text, std::string_view body_html,
                 const std::map<std::string, std::string>& tools);

/// The first cell of each row in `links` leads to the element with that id.
std::string table(const Table& text, const std::map<std::size_t, std::string>& links = {});
std::string list(const std::vector<std::string>& text);

/// A cell for each bit of a word, the highest first, with those of `marked` picked out.
std::string bit_grid(int width, const Word& marked);

/// Its map of positions, or its parity-check matrix with the columns of `marked` picked out.
std::string figure_of(const Card& card, const Word& marked);

/// The pins around a failure, with each expected output above the real one. Empty without a
/// timeline. Cycle `origin` is shown as 0.
std::string timing_diagram(const Failure& failure, int origin = 0,
                           const std::optional<RegisterTrace>& flipped = {});

std::string failure_box(std::string_view heading_text,
                        const std::vector<std::pair<std::string, std::string>>& details_text,
                        std::string_view figures_html);

/// What `wrong`, `lost` and the other outcomes of an upset mean.
std::string outcome_definitions();

/// A module's table, its registers against the cycles, and its cases.
std::string upsets_section(const ModuleUpsets& module);

}  // namespace eccsim::html

#include "report/html_page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/encoding.hpp"

namespace eccsim::html {
namespace {

// Colour never carries a meaning alone: text, a border or a dash pattern says the same.
constexpr std::string_view kStyle = R"css(
:root { color-scheme: light dark; --page: #fff; --ink: #1c2128; --dim: #57606a; --rule: #d0d7de;
  --panel: #f4f6f8; --good: #146c2e; --bad: #c11f2b; --warn: #8a5a00; --blue: #0b5cc4;
  --bad-tint: #ffe0e0; --blue-tint: #dcebff; --warn-tint: #fff0c2; }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #0f1419; --ink: #e3e8ee; --dim: #9aa5b1; --rule: #39424d; --panel: #1a2129;
    --good: #5fd07c; --bad: #ff8585; --warn: #e8b84d; --blue: #79b8ff;
    --bad-tint: #521c21; --blue-tint: #15304f; --warn-tint: #41340f; } }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 62rem; padding: 1rem; background: var(--page); color: var(--ink);
  font: 16px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; margin: .3em 0; } h2 { font-size: 1.25rem; margin-top: 1.6em; }
h3 { font-size: 1.05rem; margin: 0 0 .5em; } h1, h2, h3 { break-after: avoid; }
.pass { color: var(--good); } .fail, .error { color: var(--bad); }
.sampled, .skipped, .interrupted { color: var(--warn); } .dim, footer, dt { color: var(--dim); }
footer { margin-top: 2em; font-size: .85rem; }
dd, pre, svg text, .bits { font-family: ui-monospace, "DejaVu Sans Mono", monospace; }
pre { white-space: pre-wrap; background: var(--panel); padding: .6rem; font-size: .85rem; }
dl { display: grid; grid-template-columns: auto 1fr; gap: .15rem .8rem; font-size: .9rem; }
dt { white-space: nowrap; } dd { margin: 0; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .55rem; border-bottom: 1px solid var(--rule); text-align: right; white-space: nowrap; }
th:first-child, td:first-child { text-align: left; }
.cards { display: flex; flex-wrap: wrap; gap: .8rem; }
.card { flex: 1 1 15rem; background: var(--panel); padding: .7rem; border-radius: 6px; }
.card table { width: 100%; } .card td { white-space: normal; overflow-wrap: normal; }
.submission { border: 1px solid var(--rule); border-radius: 8px; padding: 0 .8rem .8rem; margin: 1.4em 0; }
.submission h2 { margin-top: .7em; }
.failure { border-left: 4px solid var(--bad); padding-left: .7rem; margin: 1.6em 0; }
.failure, .card, figure, .bits, tr { break-inside: avoid; }
figure { margin: 1em 0; } figcaption { color: var(--dim); font-size: .85rem; }
.bits { display: grid; grid-template-columns: repeat(16, 1fr); gap: 2px; max-width: 34rem;
  font-size: .7rem; text-align: center; overflow-wrap: normal; }
.bits.map { grid-template-columns: repeat(8, 1fr); }
.bits span { padding: 2px 0; background: var(--panel); color: var(--dim); border: 1px solid transparent; }
.bits b { display: block; color: var(--ink); font-size: .85rem; }
.bits .data { background: var(--blue-tint); } .bits .check { background: var(--warn-tint); }
.bits .marked { background: var(--bad-tint); border-color: var(--bad); color: var(--bad); font-weight: bold; }
.upsets td + td, .upsets th + th { text-align: center; padding: .2rem .35rem; border: 2px solid var(--page); }
.upsets span { display: inline-block; padding: .1rem .5rem; font-size: .85rem; }
dl.upsets dd { font-family: inherit; } dl.upsets span { width: 100%; }
.upsets .wrong { background: var(--bad); color: var(--page); font-weight: bold; }
.upsets .spurious { background: var(--bad-tint); color: var(--bad); font-weight: bold; }
.upsets .lost { background: var(--warn-tint); } .upsets .detected { background: var(--blue-tint); }
.upsets .masked { background: var(--panel); color: var(--dim); }
svg { display: block; width: 100%; height: auto; } svg text { fill: var(--ink); font-size: 11px; }
svg .dim { fill: var(--dim); } svg .value { font-size: 10px; text-anchor: middle; }
svg .middle { text-anchor: middle; } svg .end { text-anchor: end; }
svg .grid { stroke: var(--rule); fill: none; } svg .wave { stroke: var(--ink); fill: none; stroke-width: 1.3; }
svg .expected { stroke: var(--blue); } svg text.expected { fill: var(--blue); stroke: none; }
svg .one { fill: var(--ink); } svg .any { stroke: var(--dim); stroke-dasharray: 2 3; }
svg .differs { fill: var(--bad-tint); stroke: var(--bad); }
svg .high { fill: var(--ink); opacity: .14; } svg .high.expected { fill: var(--blue); stroke: none; }
svg .failing { fill: var(--bad); opacity: .1; } svg text.fail { fill: var(--bad); font-weight: bold; }
svg .s0 { color: var(--good); } svg .s1 { color: var(--blue); } svg .s2 { color: var(--bad); }
svg .line { stroke: currentColor; fill: none; stroke-width: 1.6; } svg .dot { fill: currentColor; }
svg .s0 .curve { stroke-dasharray: 2 3; } svg .s2 .curve { stroke-dasharray: 7 3; }
@media print { body { max-width: none; font-size: 12px; print-color-adjust: exact; }
  .scroll { overflow: visible; } svg { min-width: 0 !important; max-height: 26rem; }
  table { font-size: .7rem; } th { white-space: normal; overflow-wrap: normal; } }
)css";

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    const bool special = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    safe += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return safe;
}

std::string element(std::string_view name, std::string_view text, std::string_view classes) {
  return fmt::format("<{0}{1}>{2}</{0}>\n", name,
                     classes.empty() ? "" : fmt::format(" class=\"{}\"", classes), escaped(text));
}

std::string page(std::string_view title_text, std::string_view body_html,
                 const std::map<std::string, std::string>& tools) {
  std::string made_by;
  for (const auto& [tool, version] : tools)
    made_by += fmt::format("{}{} {}", made_by.empty() ? "" : ", ", tool, version);
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
{}<style>{}</style>
</head>
<body>
{}{}</body>
</html>
)",
                     element("title", title_text), kStyle, body_html, element("footer", made_by));
}

std::string failure_box(std::string_view heading_text,
                        const std::vector<std::pair<std::string, std::string>>& details_text,
                        std::string_view figures_html) {
  std::string details;
  for (const auto& [label, value] : details_text)
    details += element("dt", label) + element("dd", value);
  return fmt::format("<section class=\"failure\">{}<dl>{}</dl>\n{}</section>\n",
                     element("h3", heading_text), details, figures_html);
}

std::string table(const Table& text, const std::map<std::size_t, std::string>& links) {
  const std::map<std::string, std::string> tones = {
      {"pass", "pass"},         {"proved", "pass"},     {"fail", "fail"},
      {"FAIL", "fail"},         {"refuted", "fail"},    {"sampled", "sampled"},
      {"partial", "sampled"},   {"safe", "pass"},       {"unsafe", "fail"},
      {"unsettled", "sampled"}, {"skipped", "skipped"}, {"interrupted", "interrupted"},
      {"error", "error"}};
  std::string html = "<div class=\"scroll\"><table>\n";
  for (std::size_t i = 0; i < text.size(); ++i) {
    html += "<tr>";
    for (const std::string& cell : text[i]) {
      if (&cell == text[i].data() && links.contains(i)) {
        html += fmt::format("<td><a href=\"#{}\">{}</a></td>", escaped(links.at(i)), escaped(cell));
      } else {
        html += element(i == 0 ? "th" : "td", cell, tones.contains(cell) ? tones.at(cell) : "");
      }
    }
    html += "</tr>\n";
  }
  return html + "</table></div>\n";
}

std::string list(const std::vector<std::string>& text) {
  std::string html;
  for (const std::string& item : text) html += element("li", item);
  return html.empty() ? html : "<ul>\n" + html + "</ul>\n";
}

std::string bit_grid(int width, const Word& marked) {
  std::string html = "<div class=\"bits\">";
  for (int position = width - 1; position >= 0; --position) {
    html += element("span", std::to_string(position), marked.test(position) ? "marked" : "");
  }
  return html + "</div>\n";
}

namespace {

std::string position_map(const PositionMap& map) {
  constexpr std::array kClasses = {"", "data", "check"};
  std::string html = "<figure><div class=\"bits map\">";
  int position = 0;
  for (const auto& [label, kind, marked] : map.positions) {
    html += fmt::format("<span class=\"{}{}\">{}<b>{}{}</b></span>\n",
                        kClasses.at(static_cast<std::size_t>(kind)), marked ? " marked" : "",
                        position++, escaped(label), marked ? "!" : "");
  }
  return html + "</div>" + element("figcaption", map.caption) + "</figure>\n";
}

std::string check_matrix(const CheckMatrix& code, const Word& marked) {
  constexpr int kCell = 10;
  constexpr int kBand = 80;  // columns
  constexpr int kMostRows = 64;
  constexpr int kLabel = 16;
  Word used;
  for (std::size_t i = 0; i < code.columns.size(); ++i) {
    if (!code.padding.test(static_cast<int>(i))) used |= code.columns[i];
  }
  std::vector<int> rows = used.positions();
  const bool cut = rows.size() > kMostRows;
  if (cut) rows.resize(kMostRows);
  const int height = static_cast<int>(rows.size()) * kCell;
  const int width = static_cast<int>(code.columns.size());
  std::string marks;
  std::string ones;
  for (int position = 0; position < width; ++position) {
    const int x = position % kBand * kCell + kCell;
    const int top = position / kBand * (height + 2 * kLabel) + kLabel;
    if (position % 8 == 0)
      marks +=
          fmt::format("<text x=\"{}\" y=\"{}\" class=\"dim\">{}</text>\n", x, top - 4, position);
    marks += fmt::format("<rect class=\"{}\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\"/>\n",
                         marked.test(position) ? "differs" : "grid", x, top, kCell, height);
    if (marked.test(position))
      marks += fmt::format("<text x=\"{}\" y=\"{}\" class=\"fail\">^</text>\n", x + 2,
                           top + height + 12);
    for (const int row : code.columns[position].gather(rows).positions())
      ones += fmt::format("M{} {}h6v6h-6z", x + 2, top + row * kCell + 2);
  }
  const int full_width = (std::min(width, kBand) + 3) * kCell;
  return fmt::format(
      "<figure><div class=\"scroll\"><svg viewBox=\"0 0 {0} {1}\" "
      "style=\"max-width:{2}px;min-width:{3}px\" "
      "role=\"img\" aria-label=\"The parity-check matrix\">\n{4}<path class=\"one\" "
      "d=\"{5}\"/></svg></div>{6}</figure>\n",
      full_width, (width + kBand - 1) / kBand * (height + 2 * kLabel), full_width * 3 / 2,
      full_width * 4 / 5, marks, ones,
      element(
          "figcaption",
          fmt::format(
              "The parity-check matrix{}: a column for each position, and a dot for each 1.{}",
              cut ? ", cut to its first rows" : "",
              marked.any() ? " ^ marks the positions of the lightest patterns that fail." : "")));
}

}  // namespace

std::string figure_of(const Card& card, const Word& marked) {
  return (card.map ? position_map(*card.map) : "") +
         (card.matrix ? check_matrix(*card.matrix, marked) : "");
}

}  // namespace eccsim::html

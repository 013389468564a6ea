// Each report as one page that needs no network and runs no script.
#pragma once

#include "report/analysis_report.hpp"
#include "report/channel_report.hpp"
#include "result/grades.hpp"
#include "result/scan.hpp"

namespace eccsim {

std::string to_html(const RunResult& run);
std::string to_html(const Sweep& sweep);
std::string to_html(const Scan& scan);
std::string to_html(const Grades& grades);
std::string to_html(const AnalysisReport& report);
std::string to_html(const ChannelReport& report);

}  // namespace eccsim

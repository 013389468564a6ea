#pragma once

#include "result/scan.hpp"

namespace eccsim {

struct ShardFile {
  std::string name;
  RunResult run;
};

/// Joins one result of every shard into that of the whole run, but for the scores.
/// Throws Error that names the shard that is missing, repeated, unfinished or foreign.
RunResult merge_shards(std::vector<ShardFile> shards);

/// The same for scans, each with the name of its file.
Scan merge_scans(std::vector<std::pair<std::string, Scan>> shards);

}  // namespace eccsim

#include "result/json_proof.hpp"

#include "result/json_failure.hpp"
#include "support/error.hpp"

namespace eccsim {
namespace {

Claim claim_from(const Json& value) {
  Claim claim{.family = value.at("core"),
              .title = value.at("title"),
              .design = value.at("design"),
              .name = value.at("name"),
              .payload_bits = value.at("payload_bits"),
              .patterns = value.at("patterns"),
              .proved = value.at("proved"),
              .excused = value.at("excused"),
              .methods = value.at("methods"),
              .reason = value.at("reason"),
              .seconds = value.at("seconds")};
  for (const Standing status : {Standing::proved, Standing::refuted}) {
    if (value.at("status").get<std::string>() == name_of(status)) claim.status = status;
  }
  if (claim.status == Standing::refuted) claim.failure = failure_from(value.at("counterexample"));
  if (claim.proved > claim.patterns) throw Error("the counts of {} do not add up", claim.design);
  return claim;
}

}  // namespace

Json proof_json(const Proof& proof) {
  Json claims = Json::array();
  for (const Claim& claim : proof.claims) {
    claims.push_back({{"core", claim.family},
                      {"title", claim.title},
                      {"design", claim.design},
                      {"name", claim.name},
                      {"status", name_of(claim.status)},
                      {"reason", claim.reason},
                      {"payload_bits", claim.payload_bits},
                      {"patterns", claim.patterns},
                      {"proved", claim.proved},
                      {"excused", claim.excused},
                      {"methods", claim.methods},
                      {"seconds", claim.seconds},
                      {"counterexample", claim.failure ? failure_json(*claim.failure) : Json()}});
  }
  return {{"kind", "proof"}, {"assumed", proof.assumed}, {"claims", claims}};
}

Proof proof_from(const Json& value) {
  Proof proof{{}, value.at("assumed")};
  for (const Json& claim : value.at("claims")) proof.claims.push_back(claim_from(claim));
  return proof;
}

}  // namespace eccsim

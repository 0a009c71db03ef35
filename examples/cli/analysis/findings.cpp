#include "findings.hpp"

#include <algorithm>

#include "labels.hpp"
#include "messages.hpp"
#include "trial.hpp"

namespace cli {

void Findings::add(Grade grade, const std::string& answer, const std::string& sentences) {
  if (grade > verdict.grade) {
    verdict.grade = grade;
    verdict.answer = answer;
  }
  verdict.reason += sentences + " ";
}

const FaultPlaces& Findings::places() {
  if (!places_) {
    places_ = locate_faults(*excerpt_, *analysis_, explained);
  }
  return *places_;
}

std::string Findings::adopt(const Repair& repair, const std::string& deed) {
  verdict.repair = repair;
  // Only `route` can keep to a range.
  return "Run " + (excerpt_->range().is_whole() ? "fix" : route(options_for(repair))) + " to " +
         deed + ".";
}

std::string Findings::adopt_if_harmless(const Repair& repair, const std::string& deed) {
  const auto harm = first_harm(*excerpt_, repair, passages().program_db());
  return harm ? "To " + deed + " would make the sound at " + time(*harm) +
                    " fainter in mono, so fix leaves it. Listen to " + route(options_for(repair)) +
                    "."
              : adopt(repair, deed);
}

std::string Findings::route(const std::string& options,
                            const std::optional<Stretch>& stretch) const {
  std::string command = "`route IN OUT ";
  if (const auto& pair = excerpt_->reader().chosen_channels()) {
    command += "--channels " + std::to_string((*pair)[0]) + "," + std::to_string((*pair)[1]) + " ";
  }
  command += options;
  // An end that is the file's own is left out, so that it gets no crossfade.
  const Stretch part = stretch.value_or(Stretch{0, analysis_->frames});
  const std::int64_t edge = analysis_->sample_rate / 20;
  if (analysis_->first_frame + part.first > edge) {
    command += " --from " + fixed(analysis_->time_of(std::max<std::int64_t>(part.first, 0)), 2);
  }
  if (analysis_->first_frame + part.end < excerpt_->reader().frames_read() - edge) {
    command += " --to " + fixed(analysis_->time_of(std::min(part.end, analysis_->frames)), 2);
  }
  return command + "`";
}

std::string Findings::routes(const Repair& repair, const Places& places,
                             std::int64_t margin) const {
  std::vector<std::string> commands;
  commands.reserve(places.first_few.size());
  for (const Stretch& stretch : places.first_few) {
    commands.push_back(
        route(options_for(repair), Stretch{stretch.first - margin, stretch.end + margin}));
  }
  const std::int64_t more = places.count - std::ssize(commands);
  return "Run " + listed(commands) +
         (commands.size() > 1 ? ", each on the last one's output" : "") +
         (more > 0 ? ", and analyze that for " + counted(more, "more place") : "") + ".";
}

std::string Findings::time(std::int64_t frame) const {
  return clock_time(analysis_->time_of(frame));
}

std::string Findings::when(const Places& places) const {
  return "for " + fixed(analysis_->seconds(places.frames), 1) +
         (places.count == 1 ? " s from " : " s in all, first at ") +
         time(places.first_few.front().first);
}

std::string Findings::when(const Extent& extent) const {
  return "for about " + fixed(analysis_->seconds(extent.frames), 1) + " s in all, first near " +
         time(extent.first_frame);
}

std::string options_for(const Repair& repair) {
  if (repair.dead) {
    return "--take " + side_name(other(*repair.dead));
  }
  const std::string offset =
      repair.offset_frames == 0 ? "" : "--offset-frames " + fixed(repair.offset_frames, 2);
  return offset + (!repair.inverted ? "" : offset.empty() ? "--invert right" : " --invert right");
}

} // namespace cli

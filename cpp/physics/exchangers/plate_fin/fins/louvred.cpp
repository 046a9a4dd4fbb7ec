// The louvred fin of radiators, between flat tubes or plates.
//
// Sources: Chang and Wang 1997 for j, and Chang, Hsu, Lin and Wang 2000 for f. Their Re is based
// on the louvre pitch. The ranges are those of their 91 samples, as Jacobi lists them in Table 6.1
// of the Engineering Data Book III. The range of Re starts at 150 in this file, because below that
// the source switches to another formula for f, with a jump of 19%.
// Example, in mm: louvres at 27 degrees, of pitch 1.7 and length 6.4, in fins of pitch 1.4, height
// 8.15 and thickness 0.1, with a flow depth of 20 and a tube pitch of 10.15, give
// j 0.0218891 and f 0.080294 at Re 500.
#include <numbers>

#include "physics/common/measures.hpp"
#include "physics/exchangers/plate_fin/fins/channels.hpp"

namespace hxopt::plate_fin {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

Measure angle() { return {"rad", {.high = 90 * kDegree, .likelier_units = {"deg"}}}; }

/// From `Channels` come H, t and n: the height and thickness of a fin, and the fins per metre.
class Louvred final : public Fin, Channels {
 public:
  explicit Louvred(FinSheet& sheet)
      : Channels(sheet),
        Lp(sheet.dimension("louvre_pitch")),
        Ll(sheet.dimension("louvre_length")),
        theta(sheet.dimension("louvre_angle") / kDegree) {}

  [[nodiscard]] FinGeometry geometry() const override {
    FinGeometry layer = Channels::geometry();
    layer.axial_conduction_thickness = 0;  // the louvres' cuts stop conduction along the flow
    return layer;
  }

  [[nodiscard]] FinFactors correlate(const FinFlow& flow) const override {
    // The source's symbols: Fp is the fin pitch, Td the flow depth, and Tp the pitch of the tubes.
    const Real Re = louvre_reynolds(flow), Fp = 1 / n, Td = flow.length, Tp = H + flow.layer_gap;
    const auto over_louvre_pitch = [&](const Real& length, double power) {
      return pow(length, power) * pow(Lp, -power);
    };
    const Real j = pow(Re, -0.49) * pow(theta / 90, 0.27) * over_louvre_pitch(Fp, -0.14) *
                   over_louvre_pitch(H, -0.29) * over_louvre_pitch(Td, -0.23) *
                   over_louvre_pitch(Ll, 0.68) * over_louvre_pitch(Tp, -0.28) *
                   over_louvre_pitch(t, -0.05);
    // Far outside the ranges the logarithms in f1 and f2 would turn negative. Each max prevents
    // that.
    const Real f1 = 4.97 * pow(Re, 0.6049 - 1.064 * pow(theta, -0.2)) *
                    pow(log(sqrt(max(t * n, 0.0105)) + 0.9), -0.527);
    const Real f2 = pow(hydraulic_diameter() / Lp * log(0.3 * max(Re, 10)), -2.966) *
                    pow(Fp / Ll, -0.7931 * (1 + flow.layer_gap / H));
    const Real f3 = pow(Tp / flow.layer_gap, -0.0446) * pow(log(1.2 + pow(Lp * n, 1.4)), -3.553) *
                    pow(theta, -0.477);
    return {.j = j, .f = f1 * f2 * f3};
  }

  void write_flow_limits(FinSheet& sheet, const RatedFlow& flow) const override {
    sheet.output_with_limit({flow.side + "_louvre_reynolds", 150, 3000, kRange}, "",
                            louvre_reynolds(flow.mean), "Reynolds number on the louvre pitch");
    sheet.limit({flow.side + "_prandtl", 0.5, 1, "Chang and Wang's correlations are for air",
                 Severity::Advisory});
    limit_length(sheet, flow.side + "_flow_depth", 15.6, 50, flow.mean.length, "length of a pass");
    limit_length(sheet, flow.side + "_layer_pitch", 7.51, 25, H + flow.mean.layer_gap,
                 "distance from one layer of a side to its next");
  }

  void write_shape(FinSheet& sheet) const override {
    const std::string name = sheet.prefix() + "louvred_";
    limit_length(sheet, name + "pitch", 0.5, 3, Lp, "pitch of the louvres");
    limit_length(sheet, name + "length", 0.94, 18.5, Ll, "length of a louvre");
    sheet.output_with_limit({name + "angle", 8.43 * kDegree, 35 * kDegree, kRange}, angle(),
                            theta * kDegree, "angle of the louvres");
    limit_length(sheet, name + "fin_pitch", 0.51, 3.33, 1 / n, "pitch of the louvred fin");
    limit_length(sheet, name + "fin_height", 6, 20, H, "height of the louvred fin");
    limit_length(sheet, name + "fin_thickness", 0.04, 0.16, t, "thickness of the louvred fin");
    limit_length(sheet, name + "diameter", 0.824, 4.94, hydraulic_diameter(),
                 "hydraulic diameter of the louvred fin");
    sheet.output_with_limit({name + "share", -kInfinity, 0.95,
                             "a louvre is cut from the fin, and must leave a strip at each fold"},
                            "", Ll / H, "length of a louvre over the height of the fin");
  }

 private:
  static constexpr const char* kRange = "the range of Chang and Wang's louvred fins";

  static void limit_length(FinSheet& sheet, const std::string& name, double low_mm, double high_mm,
                           const Real& length, const char* meaning) {
    sheet.output_with_limit({name, low_mm / 1000, high_mm / 1000, kRange}, measure::small_length(),
                            length, meaning);
  }

  [[nodiscard]] Real louvre_reynolds(const FinFlow& flow) const {
    return flow.Re * Lp / hydraulic_diameter();
  }

  Real Lp;     ///< pitch of the louvres, along the flow, m
  Real Ll;     ///< length of a louvre, across the flow, m
  Real theta;  ///< angle between a louvre and the flow, in degrees
};

}  // namespace

FinKind louvred() {
  const Domain positive = Domain::positive();
  const Domain acute{DBL_MIN, 90 * kDegree, "above 0 and at most 90 deg"};
  return {.name = "louvred",
          .inputs = since_case_format(
              2, {{"louvre_pitch", measure::small_length(/*max_plausible=*/0.1), positive,
                   "distance from one louvre to the next, along the flow"},
                  {"louvre_angle", angle(), acute, "angle between a louvre and the flow"},
                  {"louvre_length", measure::small_length(/*max_plausible=*/0.1), positive,
                   "length of a louvre's cut, across the flow"}}),
          .read = read_as<Louvred>};
}

}  // namespace hxopt::plate_fin

#include "physics/rating/hydraulics.hpp"

#include <cmath>

#include "physics/common/level.hpp"
#include "physics/correlations/gas.hpp"
#include "util/error.hpp"

namespace hxopt {
namespace {

/// Computes one stream's pressure drop, and writes the outputs and limits on its flow. The drop is
/// friction plus the end losses. For a real fluid at the detailed level it includes acceleration,
/// and for a real gas with a stated pressure it allows for the falling density (see gas.hpp).
class FlowWriter {
 public:
  FlowWriter(Sheet& sheet, const Surface& surface, const SideRating& rating)
      : sheet_(&sheet),
        rating_(&rating),
        medium_(&rating.medium),
        stream_(rating.passage.stream),
        side_(stream_.side),
        detailed_(is_detailed(sheet)),
        has_pressure_(sheet.has(side_ + ".inlet_pressure")),
        compressible_(detailed_ && has_pressure_ && medium_->is_tabulated() &&
                      medium_->nominally_gas),
        G_(stream_.flowing * stream_.mass_flow / rating.passage.flow_area),
        outlet_(medium_->stream(rating.outlet_enthalpy())) {
    const Real inlet_density = medium_->inlet.density;
    const Real friction = rating.passage.pressure_drop;
    const Real ends = surface.end_loss(rating.passage, inlet_density, outlet_.density);
    pressure_ = has_pressure_ ? sheet.input(side_ + ".inlet_pressure") : estimated_pressure();
    gas_ = {.friction = stream_.flowing * friction / pressure_,
            .end_loss = stream_.flowing * ends / pressure_,
            .inlet_momentum = square(G_) / (inlet_density * pressure_),
            .outlet_momentum = square(G_) / (outlet_.density * pressure_)};
    drop_ = stream_.flowing * (friction + ends);
    density_ = stream_.density;
    if (compressible_) {
      drop_ = pressure_ * gas_.relative_drop();
      density_ = density_ * (1 - gas_.relative_drop() / 2);
    } else if (medium_->is_tabulated() && detailed_) {
      drop_ = drop_ + square(G_) * (1 / outlet_.density - 1 / inlet_density);
    }
  }

  Hydraulics write() {
    const Passage& passage = rating_->passage;
    output("_pressure_drop", "Pa", drop_, "pressure drop");
    output("_flow_area", "m^2", passage.flow_area, "free-flow area");
    output("_mass_flux", "kg/(m^2*s)", G_, "mass flow over free-flow area");
    output("_velocity", "m/s", G_ / density_, "mean velocity");
    output("_reynolds", "", passage.reynolds, "Reynolds number");
    write_properties();
    output("_prandtl", "", stream_.prandtl, "Prandtl number");
    output("_h", "W/(m^2*K)", passage.coefficient, "heat transfer coefficient", Better::Higher);
    output(
        "_f", "", passage.friction,
        "friction factor: Fanning's for fins, Darcy's in tubes, and the method's own in a shell");
    if (has_pressure_ || medium_->nominally_gas) {
      output("_pressure_drop_ratio", "", drop_ / pressure_, "pressure drop over inlet pressure");
    }
    if (has_pressure_) {
      sheet_->limit({.output = side_ + "_pressure_drop_ratio",
                     .high = 1,
                     .reason = "the pressure that the inlet has to give"});
    }
    check_velocity();
    if (medium_->may_be_gas()) {
      write_gas();
    }
    if (medium_->has_joule_thomson()) {
      output("_expansion_cooling", "delta_degC",
             drop_ * medium_->properties->joule_thomson(rating_->outlet_enthalpy()),
             "how much colder the outlet is at its own pressure than at the inlet's");
      advise("_expansion_cooling", -kInfinity, 1,
             "the outlet temperature is given at the inlet pressure, and is that much too high");
    }
    if (has_pressure_ && medium_->is_tabulated() && medium_->fluid->saturation_slope > 0) {
      write_subcooling();
    }
    return {drop_, drop_ * stream_.mass_flow / density_, friction_entropy()};
  }

 private:
  void output(const char* name, const Measure& measure, const Real& value, const char* meaning,
              Better better = Better::Lower) {
    sheet_->output(side_ + name, measure, value, meaning, better);
  }

  /// Adds a limit on one of this side's outputs that only warns.
  void advise(const char* name, double low, double high, const char* reason) {
    sheet_->limit({side_ + name, low, high, reason, Severity::Advisory});
  }

  /// Writes the properties that the rating used, so that a user can check them against a reference.
  void write_properties() {
    const auto mean = [&](const char* name, const char* unit, const Real& value,
                          const std::string& meaning) {
      sheet_->output_with_free_name(side_ + name, unit, value,
                                    meaning + ", as a mean over the area");
    };
    const std::string stated = side_ + ".conductivity";
    mean("_density", "kg/m^3", density_, "density");
    mean("_viscosity", "Pa*s", stream_.viscosity, "dynamic viscosity");
    mean("_specific_heat", "J/(kg*K)", stream_.specific_heat, "specific heat");
    mean("_conductivity", "W/(m*K)",
         sheet_->has(stated) ? sheet_->input(stated) : stream_.conductivity(),
         "thermal conductivity");
  }

  /// Returns rho R T in Pa, for a gas with no stated pressure. If the gas constant R has its
  /// default value, it is replaced by the one that makes cp / cv = 1.4.
  [[nodiscard]] Real estimated_pressure() const {
    if (!medium_->may_be_gas()) {
      return 1;  // it is not used
    }
    const std::string key = side_ + ".gas_constant";
    const Real R = sheet_->is_default(key) ? stream_.specific_heat / 3.5 : sheet_->input(key);
    return stream_.density * R * rating_->mean_temperature();
  }

  /// Returns p / (rho T) in J/(kg K). For a real gas, that includes the compressibility factor.
  [[nodiscard]] Real apparent_gas_constant() const {
    return pressure_ / (stream_.density * rating_->mean_temperature());
  }

  /// Returns the speed of sound in m/s: from the fluid's tables, or else that of an ideal gas.
  [[nodiscard]] Real sound_speed(const Real& enthalpy, const Real& temperature) const {
    if (const auto known = medium_->properties->sound_speed(enthalpy)) {
      return *known;
    }
    const Stream local = medium_->stream(enthalpy);
    const Real T = medium_->is_tabulated() ? temperature : rating_->mean_temperature();
    return ideal_sound_speed(local.specific_heat, pressure_ / (local.density * T), T);
  }

  /// Writes the Mach number and the nearness to choking, with their limits.
  void write_gas() {
    // The mass flux rho c at which each end would reach the speed of sound.
    const Real at_inlet =
        medium_->inlet.density * sound_speed(medium_->inlet_enthalpy, medium_->inlet_temperature);
    const Real at_outlet = outlet_.density * (1 - gas_.relative_drop()) *
                           sound_speed(rating_->outlet_enthalpy(), rating_->outlet_temperature());
    Real mach = G_ / min(at_inlet, at_outlet);
    mach = if_below(gas_.choking_ratio(), 1, mach, max(mach, 1));
    const auto if_gas = [&](const Real& value) { return if_below(stream_.liquid, 0.5, value, 0); };
    output("_mach", "", if_gas(mach), "Mach number at the faster end");
    output("_choking", "", if_gas(gas_.choking_ratio()), "nearness to choking, which sets in at 1");
    sheet_->limit({side_ + "_choking", -kInfinity, 1, "beyond it the flow chokes, and cannot pass",
                   binding_if_detailed(*sheet_)});
    advise("_mach", -kInfinity, 0.3, "the correlations are for a gas that is slower");
    if (medium_->nominally_gas && !compressible_) {
      advise("_pressure_drop_ratio", -kInfinity, 0.1,
             "beyond it the density falls with the pressure, which needs a fluid and an inlet "
             "pressure at the detailed level");
    } else if (compressible_ && medium_->properties->has_peak()) {
      advise("_pressure_drop_ratio", -kInfinity, 0.1,
             "the fluid is far from an ideal gas, and is tabulated at its inlet pressure");
    }
  }

  /// Writes how far the outlet is below its boiling point. By the Clausius-Clapeyron relation,
  /// 1 / T at saturation is linear in ln(p).
  void write_subcooling() {
    const Fluid& fluid = *medium_->fluid;
    const Real pressure_ratio = max(1 - drop_ / pressure_, 1e-3);
    const Real boiling = 1 / (1 / fluid.hottest - log(pressure_ratio) / fluid.saturation_slope);
    output("_subcooling", "delta_degC", boiling - rating_->outlet_temperature(),
           "how far the outlet is below boiling, at the outlet's pressure", Better::Higher);
    advise("_subcooling", 0, kInfinity, "below it the liquid flashes as its pressure falls");
  }

  /// Warns of a velocity that is high enough to erode, or too low for forced convection.
  void check_velocity() {
    constexpr double kMaxMomentumFlux = 25000;  // rho v^2 of water at 5 m/s, in Pa
    std::optional<double> density = sheet_->case_value(side_ + ".density");
    if (const auto T = sheet_->case_value(side_ + ".inlet_temperature");
        T && medium_->is_tabulated()) {
      // The temperature is a constant, so the density is too, and `factor()` is its value.
      density = medium_->stream(medium_->properties->enthalpy(*T)).density.factor();
    }
    if (density || !medium_->may_be_gas()) {
      const double max_velocity =
          std::round(10 * std::sqrt(kMaxMomentumFlux / density.value_or(1000))) / 10;
      advise("_velocity", -kInfinity, max_velocity,
             "faster flow erodes the metal and makes it vibrate");
    }
    advise("_velocity", 0.01, kInfinity, "in slower flow, natural convection takes over");
  }

  /// Returns the entropy that friction generates, in W/K. For an ideal gas it is -m R ln(P_out /
  /// P_in) (Farzin 2023, Eqs. 16 and 35). For an incompressible fluid it is m dP / (rho T), at the
  /// log-mean T (Mahmoodi, Eq. 2).
  Real friction_entropy() {
    const Real T = medium_->inlet_temperature;
    const Real incompressible =
        stream_.mass_flow * drop_ / (density_ * T) * logrel(rating_->temperature_rise / T);
    const bool known_liquid = medium_->fluid != nullptr && medium_->fluid->liquid;
    const bool gas = detailed_ ? medium_->may_be_gas() : !known_liquid;
    if (sheet_->chosen("entropy", "incompressible") || !gas) {
      return incompressible;
    }
    const std::string key = side_ + ".gas_constant";
    const Real R = compressible_ ? apparent_gas_constant() : sheet_->input(key);
    if (!medium_->is_tabulated()) {
      check_gas_constant();
    }
    // A drop that uses up the inlet pressure breaks a limit. So that such a design still has a
    // finite score, P_out is held at 2^-40 of P_in.
    const Real ratio = min(drop_ / sheet_->input(side_ + ".inlet_pressure"), 1 - 0x1p-40);
    const Real ideal = -stream_.mass_flow * R * log1p(-ratio);
    return detailed_ ? if_below(stream_.liquid, 0.5, ideal, incompressible) : ideal;
  }

  /// Warns unless the stated density is that of an ideal gas with this gas constant, at a
  /// temperature between the two inlets or within a factor of 1.3 of them.
  void check_gas_constant() {
    const auto p = sheet_->case_value(side_ + ".inlet_pressure");
    const auto rho = sheet_->case_value(side_ + ".density");
    const auto R = sheet_->case_value(side_ + ".gas_constant");
    const auto hot = sheet_->case_value("hot.inlet_temperature");
    const auto cold = sheet_->case_value("cold.inlet_temperature");
    if (!p || !rho || !R || !hot || !cold || (!medium_->nominally_gas && detailed_)) {
      return;
    }
    if (const double T = *p / (*rho * *R); T < *cold / 1.3 || T > *hot * 1.3) {
      sheet_->caution("entropy_generation takes the " + side_ +
                      " stream for an ideal gas with R = " + show(*R) +
                      " J/(kg K), which its density and pressure do not fit; give " + side_ +
                      ".gas_constant, or set model.entropy = \"incompressible\"");
    }
  }

  Sheet* sheet_;
  const SideRating* rating_;
  const Medium* medium_;
  Stream stream_;  ///< averaged over the area
  std::string side_;
  bool detailed_;      ///< false at the literature level; see level.hpp
  bool has_pressure_;  ///< whether the case gives the inlet pressure
  bool compressible_;  ///< whether the density falls with the pressure
  Real G_;             ///< mass flux, kg/(m2 s)
  Stream outlet_;      ///< with the properties at the outlet
  Real pressure_;      ///< at the inlet, Pa
  GasFlow gas_;        ///< the losses and momentum fluxes, as fractions of `pressure_`
  Real drop_;          ///< the total pressure drop, Pa
  Real density_;       ///< at the mean temperature and pressure
};

}  // namespace

Hydraulics write_flow(Sheet& sheet, const Surface& surface, const SideRating& rating) {
  return FlowWriter(sheet, surface, rating).write();
}

}  // namespace hxopt

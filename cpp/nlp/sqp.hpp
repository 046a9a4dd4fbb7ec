// Sequential quadratic programming (SQP): finds a local optimum within a box.
//
// Each step solves a quadratic model with linearised limits, whose curvature comes from damped BFGS
// updates (Powell 1978), and is shortened until it lowers a penalty function. The limits are
// elastic: breaking one has a price, which is raised until they all hold. If they cannot, the
// descent ends at the point that breaks them least.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "nlp/quadratic.hpp"
#include "nlp/run.hpp"
#include "nlp/scaled.hpp"

namespace hxopt::solver {

enum class Ending : std::uint8_t {
  Settled,
  Abandoned,  ///< it could not be rated, could not beat the cutoff, or neared a known optimum
  Unsettled,  ///< it ran out of steps
};

/// Where a descent stands. One can start where another ended.
struct Descent {
  Point point;
  std::vector<double> hessian = {};  ///< in all the variables; empty for a first guess
  Merit merit = {};                  ///< on the scale of `Scaled`
  Ending ending = Ending::Abandoned;
  double stride = kInfinity;  ///< the longest step that it may take, in any one coordinate
};

class Sqp {
 public:
  Sqp(Scaled& scaled, Run& run) : scaled_(&scaled), run_(&run) {}

  /// Moves to the nearest optimum in the box. It is abandoned once it will clearly not get below
  /// `cutoff`, or comes close to one of the `known` points.
  void descend(Descent& descent, const Box& box, double cutoff,
               const std::vector<Point>& known = {});

  /// Starts from which to look for another optimum in the box. See probes.cpp.
  std::vector<Point> probes(const Descent& optimum, const Box& box);

  /// The multiplier of each limit, if the point is an optimum within the box.
  std::optional<std::vector<double>> multipliers_at(const Point& point, const Box& box);

  /// Whether any descent has been stuck, as at a kink. It may then have ended short of an optimum.
  [[nodiscard]] bool troubled() const { return troubled_; }

  /// The point that was evaluated last.
  [[nodiscard]] const Point& latest() const { return trial_.point; }

 private:
  struct Iterate : Linearised {
    Point point;
    std::vector<double> coordinates;  ///< of the free variables
  };

  /// What the quadratic model expects of its step.
  struct Promise {
    double penalised;  ///< the penalty function before the step
    double gain;       ///< by how much the step lowers it
    bool elastic;      ///< whether the step leaves a limit broken
  };

  bool start(const Descent& descent, const Box& box);
  Ending iterate(double cutoff, const std::vector<Point>& known);
  /// For a descent that can gain no more at this price.
  std::optional<Ending> end_or_raise_price(const Promise& promise, double cutoff);
  void reset_hessian();
  void set_price(double price);
  void fill_model();
  bool solve_model();
  Promise weigh_step();
  [[nodiscard]] double penalised(const Iterate& at) const;
  [[nodiscard]] double violation() const;
  [[nodiscard]] bool is_near(const Point& point) const;
  void place_trial(double length);
  bool try_step(double length);
  bool search_line(const Promise& promise);
  void update_hessian();
  void restore();

  [[nodiscard]] std::vector<std::size_t> weakly_binding() const;
  bool release(std::size_t which);
  double push(const std::vector<double>& direction, double force);

  Scaled* scaled_;
  Run* run_;
  const Box* box_ = nullptr;
  std::vector<std::size_t> free_;
  std::vector<double> bottom_, top_;  ///< the box, in the coordinates of the free variables
  Iterate now_, trial_;
  QuadraticProgramme model_;
  bool troubled_ = false;
  double price_ = 0;
  double stride_ = kInfinity;
  std::vector<double> weights_;  ///< of each limit in the penalty function
  std::vector<double> moved_, change_, bent_;
};

}  // namespace hxopt::solver

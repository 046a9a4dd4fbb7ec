#include "ir/spline.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "util/infinity.hpp"

namespace hxopt {
namespace {

/// The straight line between two neighbouring points.
struct Chord {
  double width;
  double slope;
};

/// Returns the spline's slope at the point between two chords: a weighted harmonic mean of their
/// slopes, or 0 at a peak or a trough.
double slope_between(const Chord& a, const Chord& b) {
  const double wa = (2 * b.width) + a.width, wb = b.width + (2 * a.width);
  return a.slope * b.slope > 0 ? (wa + wb) / ((wa / a.slope) + (wb / b.slope)) : 0;
}

/// Returns the spline's slope at an end point: that of the parabola through the three nearest
/// points, clamped so that the end piece is monotonic.
double slope_at_end(const Chord& last, const Chord& inner) {
  const double slope =
      last.slope + (last.width * (last.slope - inner.slope) / (last.width + inner.width));
  return std::clamp(slope, std::min(0.0, 3 * last.slope), std::max(0.0, 3 * last.slope));
}

}  // namespace

Spline::Spline(const std::vector<double>& xs, const std::vector<double>& ys) {
  std::vector<Chord> chords;
  for (std::size_t i = 1; i < xs.size(); ++i) {
    chords.push_back({xs[i] - xs[i - 1], (ys[i] - ys[i - 1]) / (xs[i] - xs[i - 1])});
  }
  // `inward` steps from an end chord to its neighbour, or is 0 if there is only one chord.
  const std::size_t last = chords.size() - 1, inward = std::min<std::size_t>(last, 1);
  std::vector<double> slopes = {slope_at_end(chords[0], chords[inward])};
  for (std::size_t i = 0; i < last; ++i) {
    slopes.push_back(slope_between(chords[i], chords[i + 1]));
  }
  slopes.push_back(slope_at_end(chords[last], chords[last - inward]));

  // At each end come a straight piece, one unit of x wide, and beyond it a constant one.
  const double below = ys.front() - slopes.front();
  pieces_ = {{xs.front() - 2, below}, {xs.front() - 1, below, slopes.front()}};
  for (std::size_t i = 0; i <= last; ++i) {
    const auto [width, slope] = chords[i];
    const double cubic_term = (slopes[i] + slopes[i + 1] - (2 * slope)) / width;
    pieces_.push_back(
        {xs[i], ys[i], slopes[i], ((slope - slopes[i]) / width) - cubic_term, cubic_term / width});
  }
  pieces_.push_back({xs.back(), ys.back(), slopes.back()});
  pieces_.push_back({xs.back() + 1, ys.back() + slopes.back()});
}

double Spline::at(double x) const {
  const Piece& piece = *std::prev(
      std::ranges::upper_bound(pieces_.begin() + 1, pieces_.end(), x, {}, &Piece::start));
  return piece.at(x - piece.start);
}

std::pair<double, double> Spline::residuals(double slope, double low, double high) const {
  double lowest = kInfinity, highest = -kInfinity;
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const Piece& piece = pieces_[i];
    const double from = (i == 0 ? low : std::max(low, piece.start)) - piece.start;
    const double to =
        (i + 1 == pieces_.size() ? high : std::min(high, pieces_[i + 1].start)) - piece.start;
    if (from > to) {
      continue;
    }
    // The extremes lie at the ends, or at a root of the derivative, a u^2 + 2 b u + c. The roots
    // are q / a and c / q, a form that does not cancel.
    const double a = 3 * piece.c3, b = piece.c2, c = piece.c1 - slope;
    const double q = -b - std::copysign(std::sqrt(std::max((b * b) - (a * c), 0.0)), b);
    for (const double root : {from, to, q / a, c / q}) {
      const double u = std::fmin(std::fmax(root, from), to), y = piece.at(u);
      const double x = piece.start + u, size = std::abs(piece.start) + std::abs(u);
      const double steepest =
          std::abs(piece.c1) + std::abs(u) * (std::abs(2 * b) + std::abs(a * u));
      const double rounding = 1e-13 * (1 + std::abs(y) + ((steepest + std::abs(slope)) * size));
      lowest = std::min(lowest, y - (slope * x) - rounding);
      highest = std::max(highest, y - (slope * x) + rounding);
    }
  }
  return {lowest, highest};
}

Real interpolate(const std::shared_ptr<const std::vector<Spline>>& splines, const Real& which,
                 const Real& x) {
  // Each coefficient gets one table for all the splines. Every spline is padded to the same power
  // of two, by repeating its last piece.
  std::size_t padded_size = 1;
  for (const Spline& spline : *splines) {
    padded_size = std::max(padded_size, std::bit_ceil(spline.pieces().size()));
  }
  const auto column = [&](double Spline::Piece::* member) {
    std::vector<double> entries;
    for (const Spline& spline : *splines) {
      for (std::size_t i = 0; i < padded_size; ++i) {
        entries.push_back(spline.pieces()[std::min(i, spline.pieces().size() - 1)].*member);
      }
    }
    return entries;
  };
  const std::vector<double> starts = column(&Spline::Piece::start);

  Real piece = which * static_cast<double>(padded_size);
  for (std::size_t step = padded_size / 2; step > 0; step /= 2) {  // a binary search
    const Real further = piece + static_cast<double>(step);
    piece = if_below(x - lookup(starts, further), 0, piece, further);
  }
  const Real u = x - lookup(starts, piece);
  Real y = lookup(column(&Spline::Piece::c3), piece);
  for (const auto member : {&Spline::Piece::c2, &Spline::Piece::c1, &Spline::Piece::c0}) {
    y = lookup(column(member), piece) + u * y;
  }
  return with_hint(y, [&](Graph& graph) {
    return Interpolation{splines, x.to_node(graph), which.to_node(graph)};
  });
}

}  // namespace hxopt

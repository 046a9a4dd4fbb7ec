// Reads and writes the lines of an exported model. A line is a keyword, and then words or numbers.
#pragma once

#include <cstddef>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

namespace hxopt {

/// A line with these numbers after the keyword. Each reads back as the same double.
std::string line_of(const std::string& keyword, const std::vector<double>& numbers);

/// A user's word in quotes, for a message.
std::string quoted_word(const std::string& word);

/// It skips blank lines and comments. Each function throws an InputError if the text lacks what it
/// is asked for.
class LineReader {
 public:
  explicit LineReader(const std::string& text);

  /// The version of the format, once the first line has been read.
  int version = 0;

  [[nodiscard]] std::size_t line_number() const { return line_number_; }

  /// Starts the next line, and returns its keyword. That is empty at the end of the text.
  std::string keyword();
  /// Starts the next line if it has this keyword, and returns whether it has.
  bool accept(const std::string& wanted);
  /// Starts the next line, which must have this keyword.
  LineReader& expect(const std::string& wanted);

  // These read on within the current line.
  bool has_more();
  bool next_starts_with(char letter) { return has_more() && words_.peek() == letter; }
  std::string word();
  double number();
  /// All that is left of the line, as text or as numbers.
  std::string rest();
  std::vector<double> numbers();

 private:
  std::istringstream text_, words_, digits_;
  std::optional<std::string> declined_;  ///< the keyword of a line that `accept` did not take
  std::size_t line_number_ = 0;
};

}  // namespace hxopt

#include "scene/output/report/html.hpp"

#include <fmt/core.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

namespace risray {

std::string escape_html(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        const bool special = std::string_view("&<>\"'").find(c) != std::string_view::npos;
        escaped += special ? "&#" + std::to_string(c) + ";" : std::string(1, c);
    }
    return escaped;
}

std::string base64(std::string_view bytes) {
    namespace iterators = boost::archive::iterators;
    using Encoder = iterators::base64_from_binary<iterators::transform_width<std::string_view::const_iterator, 6, 8>>;
    std::string text(Encoder(bytes.begin()), Encoder(bytes.end()));
    return text.append((3 - bytes.size() % 3) % 3, '=');
}

std::string tagged(const std::string& tag, const std::vector<std::string>& lines) {
    std::string html;
    for (const std::string& line : lines) html += fmt::format("<{0}>{1}</{0}>", tag, escape_html(line));
    return html;
}

std::string html_table(const Table& table, std::span<const std::uint32_t> colours) {
    std::string html = "<div class=\"scrolls\"><table>\n";
    if (!table.header.empty()) html += "<thead><tr>" + tagged("th", table.header) + "</tr></thead>\n";
    html += "<tbody>\n";
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        html +=
            colours.empty() ? "<tr>" : fmt::format("<tr class=\"variant\" style=\"--colour: #{:06x}\">", colours[i]);
        html += tagged("td", table.rows[i]) + "</tr>\n";
    }
    return html + "</tbody>\n</table></div>\n";
}

std::string fill_template(std::string_view page, const std::map<std::string, std::string>& values) {
    std::string filled;
    for (std::size_t open = page.find("{{"); open != std::string_view::npos; open = page.find("{{")) {
        const std::size_t close = page.find("}}", open);
        filled.append(page.substr(0, open)).append(values.at(std::string(page.substr(open + 2, close - open - 2))));
        page.remove_prefix(close + 2);
    }
    return filled.append(page);
}

}  // namespace risray

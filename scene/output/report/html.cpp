#include "scene/output/report/html.hpp"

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

std::string html_table(const Table& table) {
    const auto row = [](const std::vector<std::string>& cells, const std::string& tag) {
        std::string html = "<tr>";
        for (const std::string& cell : cells)
            html.append("<" + tag + ">").append(escape_html(cell)).append("</" + tag + ">");
        return html + "</tr>\n";
    };
    std::string html = "<table>\n<thead>" + row(table.header, "th") + "</thead>\n<tbody>\n";
    for (const auto& cells : table.rows) html += row(cells, "td");
    return html + "</tbody>\n</table>\n";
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

// Vogler (1982) turns each gap's contour by 45 degrees, which leaves
//     F = sqrt(L prod(rho) / prod(r)) pi^(-N/2) integral over u >= 0 of exp(-u.u - 2 beta.u + 2 sum(alpha u_n u_n+1)).
// Only neighbours are coupled, so the integral is taken one screen at a time, on even grids.
#include "scene/fields/screens.hpp"

namespace risray {
namespace {

constexpr int max_nodes = 64;
constexpr int least_nodes = 12;
constexpr double widest_step = 0.35;
constexpr double tail_nepers = 8.5;  // how far the integrand has fallen where a grid ends

struct Post {
    double along;
    double string = 0;  // the height of the taut string
    double height = 0;  // of the screen's edge
    int side = 0;
};

using Posts = SmallVector<Post, 16>;  // with the two ends

Posts posts_of(const ScreenRow& row) {
    Posts posts{{0}};
    double slope = 0;
    const auto string_at = [&](double along) { return posts.back().string + slope * (along - posts.back().along); };
    for (const Screen& screen : row.screens) {
        const double string = string_at(screen.along);
        posts.push_back({screen.along, string, string - screen.side * screen.depth, screen.side});
        slope -= screen.side * screen.kink;
    }
    posts.push_back({row.length, string_at(row.length), string_at(row.length)});
    return posts;
}

double gap_before(const Posts& posts, std::size_t i) { return posts[i].along - posts[i - 1].along; }

// rho
double reduced_gap(const Posts& posts, std::size_t i) {
    return 1 / (1 / gap_before(posts, i) + 1 / gap_before(posts, i + 1));
}

// The root of the phase that the way over post i adds to that between its neighbours; negative if it is below that way.
double obstruction(const Posts& posts, std::size_t i, double Post::* level, double wavenumber) {
    const auto slope_before = [&](std::size_t n) {
        return (posts[n].*level - posts[n - 1].*level) / gap_before(posts, n);
    };
    return posts[i].side * (slope_before(i) - slope_before(i + 1)) * std::sqrt(wavenumber * reduced_gap(posts, i) / 2);
}

// How much longer the line through these levels is than the base line.
double excess_length(const Posts& posts, double Post::* level) {
    double sum = 0;
    for (std::size_t i = 1; i < posts.size(); ++i)
        sum += square(posts[i].*level - posts[i - 1].*level) / (2 * gap_before(posts, i));
    return sum;
}

struct Grid {
    double step;
    int nodes;
    double obstruction;
};

// The integrand peaks at the string, and falls from there with the whole row's Fresnel zone and with the string's kink.
Grid grid_at(const Posts& posts, std::size_t i, double wavenumber) {
    const Post& post = posts[i];
    const double rho = reduced_gap(posts, i);
    const double width_squared = post.along * (1 - post.along / posts.back().along) / rho;
    const double decay = std::numbers::sqrt2 * std::max(0.0, obstruction(posts, i, &Post::string, wavenumber));
    const double range = std::abs(post.string - post.height) * std::sqrt(wavenumber / (4 * rho)) +
                         2 * tail_nepers / (decay + std::sqrt(square(decay) + 4 * tail_nepers / width_squared));
    const double own = obstruction(posts, i, &Post::height, wavenumber);
    const double step = std::min({widest_step, 0.3 / std::abs(own), range / least_nodes});
    return {step, static_cast<int>(std::min(std::ceil(range / step), 1e6)), own};
}

// Of two screens that are too close for a grid to tell apart, the one that matters less.
std::size_t lesser_of_pair(const Posts& posts, std::size_t i, double wavenumber) {
    const bool is_last = i + 2 == posts.size();
    const std::size_t other = i > 1 && (is_last || gap_before(posts, i) < gap_before(posts, i + 1)) ? i - 1 : i + 1;
    if (other + 1 == posts.size()) return i;
    return obstruction(posts, i, &Post::height, wavenumber) < obstruction(posts, other, &Post::height, wavenumber)
               ? i
               : other;
}

// 0 if all are to stay.
std::size_t post_to_drop(const Posts& posts, double wavenumber) {
    std::size_t clearest = 0;
    double least = -Screen::clear;
    for (std::size_t i = 1; i + 1 < posts.size(); ++i) {
        if (const double own = obstruction(posts, i, &Post::height, wavenumber); own < least) {
            least = own;
            clearest = i;
        }
    }
    for (std::size_t i = 1; clearest == 0 && i + 1 < posts.size(); ++i) {
        if (grid_at(posts, i, wavenumber).nodes > max_nodes) return lesser_of_pair(posts, i, wavenumber);
    }
    return clearest;
}

using Samples = std::array<Complex, max_nodes>;

// Times the screen's own factor exp(-u^2 - 2 beta u), and Gregory's weights.
void weigh(Samples& samples, const Grid& grid) {
    constexpr std::array first_weights{95.0 / 288, 317.0 / 240, 23.0 / 30, 793.0 / 720, 157.0 / 160};
    const double linear = std::numbers::sqrt2 * grid.obstruction * grid.step;
    const double shrink = std::exp(-2 * square(grid.step));
    Complex ratio = std::exp(-square(grid.step) - linear) * lag(linear);
    Complex factor = grid.step;
    for (int n = 0; n < grid.nodes; ++n) {
        samples[n] *= (n < std::ssize(first_weights) ? first_weights[n] : 1) * factor;
        factor *= ratio;
        ratio *= shrink;
    }
}

// The kernel exp(2 alpha u u') makes a polynomial in u for each u'.
Samples carried_on(const Samples& samples, const Grid& from, const Grid& to, double alpha) {
    const double base = std::exp(2 * alpha * from.step * to.step);
    std::array<double, max_nodes> powers{1};
    for (int m = 1; m < to.nodes; ++m) powers[m] = base * powers[m - 1];
    Samples next{};
    for (int n = from.nodes; n-- > 0;) {
        for (int m = 0; m < to.nodes; ++m) next[m] = next[m] * powers[m] + samples[n];
    }
    return next;
}

}  // namespace

Complex field_behind(const ScreenRow& row, double wavenumber) {
    Posts posts = posts_of(row);
    const double string_excess = excess_length(posts, &Post::string);
    while (const std::size_t post = post_to_drop(posts, wavenumber))
        posts.erase(posts.begin() + static_cast<std::ptrdiff_t>(post));

    Samples samples;
    samples.fill(1);
    Grid grid{0, 1};
    double scale = row.length / gap_before(posts, posts.size() - 1);
    for (std::size_t i = 1; i + 1 < posts.size(); ++i) {
        const Grid next = grid_at(posts, i, wavenumber);
        if (i > 1) {
            const double coupling = std::sqrt(reduced_gap(posts, i - 1) * reduced_gap(posts, i)) / gap_before(posts, i);
            samples = carried_on(samples, grid, next, posts[i - 1].side * posts[i].side * coupling);
        }
        weigh(samples, grid = next);
        scale *= reduced_gap(posts, i) / (pi * gap_before(posts, i));
    }
    Complex sum;
    for (int n = 0; n < grid.nodes; ++n) sum += samples[n];
    return std::sqrt(scale) * lag(wavenumber * (excess_length(posts, &Post::height) - string_excess)) * sum;
}

}  // namespace risray

#include "plugin/synthesis/minimize.hpp"

#include <nlopt.h>

#include <algorithm>
#include <memory>

namespace risray {

Minimum minimize(Smooth function, std::span<const Variable> variables, int max_evaluations, double good_enough) {
    Minimum found;
    std::vector<double> lower;
    std::vector<double> upper;
    for (const auto& [start, lowest, highest] : variables) {
        found.place.push_back(std::clamp(start, lowest, highest));
        lower.push_back(lowest);
        upper.push_back(highest);
    }
    const auto evaluate = [](unsigned count, const double* place, double* gradient, void* own) {
        return (*static_cast<Smooth*>(own))({place, count}, {gradient, gradient != nullptr ? count : 0});
    };
    const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimizer(nlopt_create(NLOPT_LD_SLSQP, variables.size()),
                                                                      nlopt_destroy);
    nlopt_set_lower_bounds(optimizer.get(), lower.data());
    nlopt_set_upper_bounds(optimizer.get(), upper.data());
    nlopt_set_min_objective(optimizer.get(), evaluate, &function);
    nlopt_set_maxeval(optimizer.get(), max_evaluations);
    nlopt_set_ftol_abs(optimizer.get(), 1e-6);
    nlopt_set_stopval(optimizer.get(), good_enough);
    nlopt_optimize(optimizer.get(), found.place.data(), &found.value);
    return found;
}

}  // namespace risray

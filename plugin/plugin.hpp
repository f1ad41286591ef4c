// The surface models. Installed as <risray/plugin.hpp>, for the target risray::plugin.
#pragma once

#include "plugin/cell.hpp"
#include "plugin/copper.hpp"
#include "plugin/floquet/reflection_matrix.hpp"
#include "plugin/tiles.hpp"

"""Reliability of steel members, frames and trusses. The solver knows nothing of spreadsheets."""

from framerel.errors import FramerelError, InputError, SolverError
from framerel.loads.combination import snow_wind_maximum
from framerel.loads.records import fit_maxima
from framerel.loads.sites import Site, city_site, custom_site
from framerel.probability.convolution import interference
from framerel.probability.design import design
from framerel.probability.indices import beta_for_period, beta_to_pf, pf_to_beta, target_beta
from framerel.probability.laws import make_law
from framerel.probability.reliability import reliability
from framerel.probability.systems import Parallel, Series
from framerel.structures.frames.collapse import collapse, minimum_weight
from framerel.structures.frames.equations import equation_model
from framerel.structures.frames.frame import Frame, Member
from framerel.structures.frames.gamma import gamma_s
from framerel.structures.frames.regular import regular_frame
from framerel.structures.frames.reliability import frame_reliability
from framerel.structures.frames.scatter import Case, Steel
from framerel.structures.geometry import Load, Node
from framerel.structures.member import check_member, design_member

__version__ = "0.1.0"

__all__ = [
    "Case",
    "Frame",
    "FramerelError",
    "InputError",
    "Load",
    "Member",
    "Node",
    "Parallel",
    "Series",
    "Site",
    "SolverError",
    "Steel",
    "beta_for_period",
    "beta_to_pf",
    "check_member",
    "city_site",
    "collapse",
    "custom_site",
    "design",
    "design_member",
    "equation_model",
    "fit_maxima",
    "frame_reliability",
    "gamma_s",
    "interference",
    "make_law",
    "minimum_weight",
    "pf_to_beta",
    "regular_frame",
    "reliability",
    "snow_wind_maximum",
    "target_beta",
]

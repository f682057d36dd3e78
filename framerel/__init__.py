"""Reliability of steel members, frames and trusses. The solver knows nothing of spreadsheets."""

from framerel import former_names
from framerel.errors import FramerelError, InputError, SolverError
from framerel.loads.coefficients import snow_load, wind_load
from framerel.loads.combination import snow_wind_maximum
from framerel.loads.records import fit_maxima
from framerel.loads.sites import Site, city_site, custom_site
from framerel.probability.convolution import interference
from framerel.probability.design import design
from framerel.probability.indices import beta_for_period, beta_to_pf, pf_to_beta, target_beta
from framerel.probability.laws import make_law
from framerel.probability.pbox.bounds import pbox_bounds
from framerel.probability.pbox.box import PBox
from framerel.probability.pbox.confidence import pbox_from_sample
from framerel.probability.reliability import reliability
from framerel.probability.systems import Parallel, Series
from framerel.steel.analysis import steel_members
from framerel.steel.combinations import Action
from framerel.steel.grades import find_grade
from framerel.steel.members import MemberForces, SteelMember
from framerel.steel.model import Design, Statistics
from framerel.steel.names import find_section
from framerel.structures.frames.collapse import collapse
from framerel.structures.frames.equations import equation_model
from framerel.structures.frames.frame import Frame, Member
from framerel.structures.frames.gamma import gamma_s
from framerel.structures.frames.regular import regular_frame
from framerel.structures.frames.reliability import frame_reliability
from framerel.structures.frames.scatter import Case, Steel
from framerel.structures.frames.weight import minimum_weight
from framerel.structures.geometry import Load, Node
from framerel.structures.member import check_member, design_member
from framerel.structures.paths.analysis import failure_paths
from framerel.structures.steel_frames.frame import SteelBar, steel_stability
from framerel.structures.steel_frames.result import steel_frame
from framerel.structures.trusses.buckling import buckling, buckling_factor
from framerel.structures.trusses.deflection import deflection_check, monitor
from framerel.structures.trusses.strength import truss_strength
from framerel.structures.trusses.trial_loading import load_test
from framerel.structures.trusses.truss import Truss, TrussBar

__version__ = "0.2.0"

former_names.register()

__all__ = [
    "Action",
    "Case",
    "Design",
    "Frame",
    "FramerelError",
    "InputError",
    "Load",
    "Member",
    "MemberForces",
    "Node",
    "PBox",
    "Parallel",
    "Series",
    "Site",
    "SolverError",
    "Statistics",
    "Steel",
    "SteelBar",
    "SteelMember",
    "Truss",
    "TrussBar",
    "beta_for_period",
    "beta_to_pf",
    "buckling",
    "buckling_factor",
    "check_member",
    "city_site",
    "collapse",
    "custom_site",
    "deflection_check",
    "design",
    "design_member",
    "equation_model",
    "failure_paths",
    "find_grade",
    "find_section",
    "fit_maxima",
    "frame_reliability",
    "gamma_s",
    "interference",
    "load_test",
    "make_law",
    "minimum_weight",
    "monitor",
    "pbox_bounds",
    "pbox_from_sample",
    "pf_to_beta",
    "regular_frame",
    "reliability",
    "snow_load",
    "snow_wind_maximum",
    "steel_frame",
    "steel_members",
    "steel_stability",
    "target_beta",
    "truss_strength",
    "wind_load",
]

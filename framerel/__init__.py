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
from framerel.structures.member import check_member, design_member

__version__ = "0.1.0"

__all__ = [
    "FramerelError",
    "InputError",
    "Parallel",
    "Series",
    "Site",
    "SolverError",
    "beta_for_period",
    "beta_to_pf",
    "check_member",
    "city_site",
    "custom_site",
    "design",
    "design_member",
    "fit_maxima",
    "interference",
    "make_law",
    "pf_to_beta",
    "reliability",
    "snow_wind_maximum",
    "target_beta",
]

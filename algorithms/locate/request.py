"""What every Locate algorithm is asked. A model's request adds its own parameters."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...core.search.settings import Settings
from ...layers.read.source import Source
from ...layers.read.travel.request import TravelRequest
from ..framework.values import section
from .commitments import CommitmentsRequest

AUTOMATIC, AS_PUBLISHED = 0, 1


@dataclass(frozen=True)
class SearchRequest:
    search: int
    archive: int
    population: int
    generations: int
    crossover: float
    mutation: float
    runs: int
    prove: bool
    seed: int

    def settings(self) -> Settings:
        return Settings(
            automatic=self.search == AUTOMATIC,
            population=self.population,
            archive=self.archive,
            generations=self.generations,
            crossover=self.crossover,
            mutation=self.mutation,
            runs=self.runs,
            prove=self.prove,
        )


@dataclass(frozen=True)
class LocateRequest:
    input: Source
    id_field: str
    candidates: Source | None
    candidate_id_field: str
    candidate_filter: str
    required_filter: str
    min_centers: int
    max_centers: int
    existing: Source | None
    boundary: Source | None
    reference: Source | None
    reference_field: str
    pick_weights: tuple[float, ...]
    pick_filter: str
    new_centers: int | None
    name_field: str
    candidate_name_field: str
    existing_name_field: str
    travel: TravelRequest = field(metadata=section(TravelRequest))
    commitments: CommitmentsRequest = field(metadata=section(CommitmentsRequest))
    search: SearchRequest = field(metadata=section(SearchRequest))

    @property
    def rivals(self) -> Source | None:
        """Centers that are in no plan, for a model that has them."""
        return None


@dataclass(frozen=True)
class PremisesRequest:
    """The cost of a center's land and building."""

    land_price: float
    land_price_field: str
    floor_area: float
    floor_area_field: str
    building_cost: float
    engineering_cost: float

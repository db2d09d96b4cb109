from haztrace.queries.hazards.life_cycles import life_cycles_in as standings  # noqa: F401
from haztrace.queries.hazards.life_cycles import load_life_cycles as load_standings  # noqa: F401
from haztrace.queries.hazards.life_cycles import with_life_cycle as with_standing  # noqa: F401

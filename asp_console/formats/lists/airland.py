from ..airland import is_airland as is_airland

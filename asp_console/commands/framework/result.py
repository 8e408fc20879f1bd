from ...api.results import Result as Result

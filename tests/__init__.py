from asp_console.catalog import CATALOG
from asp_console.console.registry import install

# Many tests run the console without going through `cli.main`, which does this.
install(CATALOG)

"""The command line and the explorer. Its only public interface is the `plait` command."""

__all__: list[str] = []

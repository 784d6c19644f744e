// Most of these tests wait for a server or a terminal, so more can run at once than there are cores.
[assembly: LevelOfParallelism(6)]

% motjvie: a time-domain Maxwell solver for high-permittivity bodies.
%
% Simulation
%   Scenario          - A grid, its bodies, the incident field, and what to record.
%   Voxels            - A body of labelled voxels, or of voxels with permittivities.
%   Study             - A device, a band and an accuracy; the library chooses the grids.
%   StudyResults      - What a study found.
%   Job               - A scenario file, to step or to run to a folder.
%   Task              - A run in the background.
%   Solver            - A scenario on its way through time, and its results.
%   Plugin            - A shared library with an excitation, a filter or an integrator.
%
% Analysis
%   Fit               - The damped oscillations in a time series.
%   windowedSpectrum  - A Fourier transform at any frequencies.
%   mieEfficiencies   - A sphere's cross sections.
%   mieBistatic       - Its radar cross section.
%   mieInternalField  - The field inside it.
%   miePole           - Its resonances.
%
% The package
%   build             - Compile the MEX file.
%   version           - The library's release.
%   c0                - The speed of light in vacuum.
%   epsilon0          - The permittivity of vacuum.

classdef Study < motjvie.StudyBase
    % STUDY A device, a band and an accuracy, for which the library chooses the grids itself.
    %   study = motjvie.Study(device, band) takes the materials and bodies of a motjvie.Scenario, and a band
    %   [lowest highest] in Hz. study = motjvie.Study.load(file) reads a scenario file.
    %
    %   study = motjvie.Study(device, band, Name, Value, ...) also sets these properties, which are empty until set:
    %     Accuracy     the relative error that is allowed; 0.01
    %     TimeLimit    in seconds; 0 for none
    %     Threads      the most to use; the device's
    %     Symmetry     whether to use the body's mirror planes; true
    %     Resonances   whether to find them; true if there is no source
    %     LeastQ       of a resonance that is reported; 3
    %     Spectra      whether to give one for each source; true if there is no map
    %     Frequencies  of the spectra, in Hz; enough to draw every line
    %     Directions   of the far fields, as 3 x N; none
    %     Multipoles   whether the spectra have the dipoles' and quadrupoles' cross sections; false
    %
    %   Sources, whose polarization, moment and current may be complex:
    %     source = addPlaneWave(direction, polarization)
    %     source = addGaussianBeam(focus, direction, polarization, waist)
    %     source = addElectricDipole(position, moment), source = addMagneticDipole(position, moment)
    %     source = addCurrentLoop(centre, normal, radius, current)
    %   Maps of a source's total fields:
    %     map = addPointMap(source, frequency, points), map = addBodyMap(source, frequency)
    %     map = addBoxMap(source, frequency, corner, spacing, counts)
    %   Solving:
    %     cost = plan()
    %     results = run('Progress', @(fraction) ..., 'StopWhen', @(fraction) ...), task = runInBackground()
    %
    %   See also motjvie.StudyResults, motjvie.Scenario.

    methods

        function obj = Study(device, band, varargin)
            if nargin > 0
                motjvie.internal.given(nargin, 'device', 'band');
                obj.own(motjvie.internal.call('study_create', device, band));
                obj.configure(varargin, obj.Settings);
            end
        end

        function results = run(obj, varargin)
            % RUN Solve on finer and finer grids until the accuracy is met, and return a motjvie.StudyResults.
            %   The option Progress is a function, which hears the fraction done several times a second. When the
            %   function StopWhen returns true for it, the study ends with the grids that have finished.
            option = motjvie.internal.options(varargin, 'Progress', [], 'StopWhen', []);
            task = obj.runInBackground();
            task.follow(option);
            results = task.finishStudy();
        end

    end
end

classdef (Hidden) Results < motjvie.SolverBase
    % RESULTS The part of motjvie.Solver that reads what was recorded, and passes on the library's warnings.

    properties (SetAccess = protected)
        Shape % The voxels along x, y and z.
        TimeStep % In seconds.
        Frequencies % Those of the running transforms, in Hz.
        ProbeCount % The probes of both kinds.
    end

    properties (Hidden)
        Reported = {} % The messages of the warnings that were raised and still hold.
    end

    methods

        function [values, times] = trace(obj, name, probe)
            % TRACE A recorded vector at steps 1 to the present one, as 3 x StepsTaken, and those steps' times.
            %   trace('current', probe) is J in C/m^2. trace('field', probe) is E in V/m: the total field inside the
            %   body, and the scattered field outside. The probe is 1 by default. trace('electricMoment') and
            %   trace('magneticMoment') need RecordMoments. trace('incident'), the incident field near the centre,
            %   is kept whenever anything else is recorded.
            motjvie.internal.given(nargin - 1, 'name');
            if nargin < 3
                probe = 1;
            end
            values = obj.invoke('solver_get_trace', name, obj.probeIndex(name, probe));
            times = (1:size(values, 2)) * obj.TimeStep;
        end

        function [magnitude, flags, doubts] = response(obj, probe, frequencies, varargin)
            % RESPONSE |E(f)| / |E_incident(f)| of each component at a probe, as 3 x numel(frequencies).
            %   With the option Tail as 'taper', the default, a cosine window closes the last share Taper of the
            %   trace, 0.2 by default. With 'fit', the fitted resonances continue it beyond the run.
            motjvie.internal.given(nargin - 1, 'probe', 'frequencies');
            option = motjvie.internal.options(varargin, 'Tail', 'taper', 'Taper', 0.2);
            index = obj.probeIndex('field', probe);
            [magnitude, doubts] = obj.invoke('solver_get_response', index, frequencies, option.Tail, option.Taper);
            flags = motjvie.internal.runFlags(doubts);
            obj.reportWarnings();
        end

        function fit = fitResonances(obj, name, varargin)
            % FITRESONANCES The motjvie.Fit of what rings in a trace once the pulse has passed.
            %   The options are the Probe, 1 by default, and the Band [lowest highest] in Hz. In the default, [0 Inf],
            %   Inf stands for where the pulse's spectrum falls to 1e-3 of its peak.
            motjvie.internal.given(nargin - 1, 'name');
            option = motjvie.internal.options(varargin, 'Probe', 1, 'Band', [0 Inf]);
            probe = obj.probeIndex(name, option.Probe);
            fit = motjvie.Fit(obj.invoke('solver_fit_resonances', name, probe, option.Band));
            obj.reportWarnings();
        end

        function [field, flags, doubts] = incidentSpectrum(obj, index)
            % INCIDENTSPECTRUM The incident field's transform at Frequencies(index), in V s/m, as complex 3 x 1.
            %   It is taken at the origin for plane waves of one direction, and otherwise near the body's centre.
            %   Divide by it to normalise the other transforms.
            motjvie.internal.given(nargin - 1, 'index');
            [pairs, flags, doubts] = obj.atFrequency('solver_get_incident_spectrum', index);
            field = motjvie.internal.fromPairs(pairs, [3, 1]);
        end

        function [current, flags, doubts] = currentSpectrum(obj, index)
            % CURRENTSPECTRUM The transform of J at Frequencies(index), in C s/m^2, as complex 3 x U x V x W.
            motjvie.internal.given(nargin - 1, 'index');
            [pairs, flags, doubts] = obj.atFrequency('solver_get_current_spectrum', index);
            current = motjvie.internal.fromPairs(pairs, [3, obj.Shape]);
        end

        function [field, flags, doubts] = farField(obj, index, directions)
            % FARFIELD F in V s at Frequencies(index) towards 3 x N directions, as complex 3 x N.
            %   Far from the origin, the scattered field's transform is F exp(ikr) / r.
            motjvie.internal.given(nargin - 1, 'index', 'directions');
            [pairs, flags, doubts] = obj.atFrequency('solver_get_far_field', index, directions);
            field = motjvie.internal.fromPairs(pairs, [3, numel(directions) / 3]);
        end

        function [areas, flags, doubts] = radarCrossSection(obj, index, directions)
            % RADARCROSSSECTION The bistatic radar cross section in m^2 at Frequencies(index) towards 3 x N directions.
            motjvie.internal.given(nargin - 1, 'index', 'directions');
            [areas, flags, doubts] = obj.atFrequency('solver_get_radar_cross_section', index, directions);
        end

        function [areas, flags, doubts] = crossSections(obj)
            % CROSSSECTIONS A structure of extinction, scattering and absorption in m^2, each a row over Frequencies.
            %   The body must be lit by plane waves of one direction.
            obj.needFrequencies();
            [extinction, scattering, absorption, doubts] = obj.invoke('solver_get_cross_sections');
            flags = motjvie.internal.runFlags(doubts);
            areas = struct('extinction', extinction, 'scattering', scattering, 'absorption', absorption);
            obj.reportWarnings();
        end

        function list = warnings(obj)
            % WARNINGS The warnings so far, as a structure array of identifier and message.
            %   Each was also raised once. A reset drops those about the excitations and the results.
            list = motjvie.internal.readWarnings(obj, 'solver');
        end

    end

    methods (Hidden)

        function reportWarnings(obj)
            % The list can shrink, so a count would not tell which are new.
            list = obj.warnings();
            earlier = obj.Reported;
            obj.Reported = {list.message};
            for i = 1:numel(list)
                if ~any(strcmp(list(i).message, earlier))
                    warning(list(i).identifier, '%s', list(i).message);
                end
            end
        end

    end

    methods (Hidden)

        function index = probeIndex(obj, name, probe)
            % Checked here, since the library's message would count from 0.
            index = 0;
            if motjvie.internal.isText(name) && any(strcmpi(name, {'current', 'field'}))
                if obj.ProbeCount == 0
                    motjvie.internal.refuse('the scenario had no probes; call addProbe before creating the solver');
                end
                index = motjvie.internal.whole(probe, 'the probe', 1, obj.ProbeCount) - 1;
            end
        end

        function needFrequencies(obj)
            if isempty(obj.Frequencies)
                motjvie.internal.refuse('the scenario had no Frequencies; set them before creating the solver');
            end
        end

        function [values, flags, doubts] = atFrequency(obj, command, index, varargin)
            obj.needFrequencies();
            index = motjvie.internal.whole(index, 'the index into Frequencies', 1, numel(obj.Frequencies));
            [values, doubts] = obj.invoke(command, index - 1, varargin{:});
            flags = motjvie.internal.runFlags(doubts);
            obj.reportWarnings();
        end

    end
end

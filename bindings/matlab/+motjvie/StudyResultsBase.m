classdef (Hidden) StudyResultsBase < motjvie.Handle
    % Generated from the C headers by bindings/generator; `make headers` rewrites it.

    methods

        function result = summary(obj)
            % SUMMARY The study's flags, its seconds, the notes that explain its choices, the grids that finished, and
            %   the spectrum_count and map_count.
            id = obj.invoke('study_results_get_summary');
            result = motjvie.internal.toStruct(id);
        end

        function result = resonances(obj)
            % RESONANCES The resonances by rising frequency, with their q, frequency_error, q_error, multiplicity,
            %   character and flags, among other entries.
            id = obj.invoke('study_results_get_resonances');
            result = motjvie.internal.toStruct(id);
        end

        function result = pattern(obj, resonance, member)
            % PATTERN The electric and magnetic field of one member of a resonance, with the body's fill and the
            %   mode_volume. A resonance has as many members as its multiplicity.
            motjvie.internal.given(nargin - 1, 'resonance', 'member');
            id = obj.invoke('study_results_get_pattern', resonance, member);
            result = motjvie.internal.toStruct(id);
        end

        function result = modeFarField(obj, resonance, member, directions)
            % MODEFARFIELD That pattern's far_field in V, towards directions of three numbers each.
            motjvie.internal.given(nargin - 1, 'resonance', 'member', 'directions');
            id = obj.invoke('study_results_get_mode_far_field', resonance, member, directions);
            result = motjvie.internal.toStruct(id);
        end

        function result = spectrum(obj, source)
            % SPECTRUM A source's cross sections, powers and far fields at each frequency, with their error and flags.
            motjvie.internal.given(nargin - 1, 'source');
            id = obj.invoke('study_results_get_spectrum', source);
            result = motjvie.internal.toStruct(id);
        end

        function result = map(obj, map)
            % MAP A map's points, the electric and magnetic field there, B1 and the specific absorption rate, with their
            %   error and flags.
            motjvie.internal.given(nargin - 1, 'map');
            id = obj.invoke('study_results_get_map', map);
            result = motjvie.internal.toStruct(id);
        end

        function write(obj, folder, start)
            % WRITE Writes the tables, arrays and pictures to a folder, as the command does. A start ('fresh',
            %   'overwrite', 'resume') says what becomes of earlier results there.
            motjvie.internal.given(nargin - 1, 'folder', 'start');
            obj.invoke('study_results_write', folder, start);
        end

    end
end

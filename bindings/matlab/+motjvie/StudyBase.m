classdef (Hidden) StudyBase < motjvie.Handle
    % Generated from the C headers by bindings/generator; `make headers` rewrites it.

    % The library cannot be asked for these, so each keeps the last value that was set here.
    properties (Transient)
        % The relative error that is allowed in each resonance's frequency, and in the mean of a spectrum; 0.01 by
        % default.
        Accuracy
        % The seconds within which the study gives its best answer, or 0, the default, for no limit.
        TimeLimit
        % The most threads to use, or 0 for all that are available.
        Threads
        % Whether to use the body's mirror planes, as is the default.
        Symmetry
        % Whether to find resonances. By default they are found if there is no source.
        Resonances
        % The lowest Q of a resonance that is reported; 3 by default.
        LeastQ
        % Whether to give a spectrum for each source. By default they are given if there is no map.
        Spectra
        % The frequencies of the spectra, within the band. By default the band is sampled finely enough to draw every
        % line.
        Frequencies
        % The directions in which the spectra give far fields, each as three numbers.
        Directions
        % Whether the spectra give the cross sections of the dipoles and quadrupoles. By default they do not.
        Multipoles
    end

    properties (Hidden, Transient)
        Settings = {'Accuracy', 'TimeLimit', 'Threads', 'Symmetry', 'Resonances', 'LeastQ', 'Spectra', ...
                    'Frequencies', 'Directions', 'Multipoles'}
    end

    methods

        function set.Accuracy(obj, value)
            obj.invoke('study_set_accuracy', value);
            obj.Accuracy = double(value);
        end

        function set.TimeLimit(obj, value)
            obj.invoke('study_set_time_limit', value);
            obj.TimeLimit = double(value);
        end

        function set.Threads(obj, value)
            obj.invoke('study_set_threads', value);
            obj.Threads = double(value);
        end

        function set.Symmetry(obj, value)
            obj.invoke('study_set_symmetry', value);
            obj.Symmetry = logical(value);
        end

        function set.Resonances(obj, value)
            obj.invoke('study_set_resonances', value);
            obj.Resonances = logical(value);
        end

        function set.LeastQ(obj, value)
            obj.invoke('study_set_least_q', value);
            obj.LeastQ = double(value);
        end

        function set.Spectra(obj, value)
            obj.invoke('study_set_spectra', value);
            obj.Spectra = logical(value);
        end

        function set.Frequencies(obj, value)
            obj.invoke('study_set_frequencies', value);
            obj.Frequencies = double(value(:)');
        end

        function set.Directions(obj, value)
            obj.invoke('study_set_directions', value);
            obj.Directions = double(value);
        end

        function set.Multipoles(obj, value)
            obj.invoke('study_set_multipoles', value);
            obj.Multipoles = logical(value);
        end

        function result = addPointMap(obj, source, frequency, points)
            % ADDPOINTMAP Asks for a source's total fields at a list of points, and gives the map's number.
            motjvie.internal.given(nargin - 1, 'source', 'frequency', 'points');
            result = obj.invoke('study_add_point_map', source, frequency, points);
        end

        function result = addBoxMap(obj, source, frequency, corner, spacing, counts)
            % ADDBOXMAP Asks for a source's total fields on a regular grid of points that begins at corner, and gives
            %   the map's number. A plane has a count of 1 along its normal.
            motjvie.internal.given(nargin - 1, 'source', 'frequency', 'corner', 'spacing', 'counts');
            result = obj.invoke('study_add_box_map', source, frequency, corner, spacing, counts);
        end

        function result = addBodyMap(obj, source, frequency)
            % ADDBODYMAP Asks for a source's total fields on the body's own voxels, and gives the map's number.
            motjvie.internal.given(nargin - 1, 'source', 'frequency');
            result = obj.invoke('study_add_body_map', source, frequency);
        end

        function result = plan(obj)
            % PLAN Checks the study, and predicts its seconds, its bytes and its grids. The entries that begin with
            %   march_ describe a march of about the same accuracy.
            id = obj.invoke('study_plan');
            result = motjvie.internal.toStruct(id);
        end

        function result = runInBackground(obj)
            % RUNINBACKGROUND Starts such a run on a thread of its own, and returns at once. The task takes the place of
            %   the progress callback.
            id = obj.invoke('study_run_in_background');
            result = motjvie.Task();
            result.own(id);
        end

        function result = addPlaneWave(obj, direction, polarization)
            % ADDPLANEWAVE Adds a plane wave of 1 V/m. The polarization is complex, so that the wave may be circular or
            %   elliptical. It gives the number of this source.
            motjvie.internal.given(nargin - 1, 'direction', 'polarization');
            polarization = motjvie.internal.toPairs(polarization, 'the polarization', 3);
            result = obj.invoke('study_add_plane_wave', direction, polarization);
        end

        function result = addGaussianBeam(obj, focus, direction, polarization, waist)
            % ADDGAUSSIANBEAM Adds a Gaussian beam with 1 V/m at its focus and a complex polarization. The waist is the
            %   radius at which the field falls to 1/e. It gives the number of this source.
            motjvie.internal.given(nargin - 1, 'focus', 'direction', 'polarization', 'waist');
            polarization = motjvie.internal.toPairs(polarization, 'the polarization', 3);
            result = obj.invoke('study_add_gaussian_beam', focus, direction, polarization, waist);
        end

        function result = addElectricDipole(obj, position, moment)
            % ADDELECTRICDIPOLE Adds an electric dipole with a complex moment in C m. It gives the number of this
            %   source.
            motjvie.internal.given(nargin - 1, 'position', 'moment');
            moment = motjvie.internal.toPairs(moment, 'the moment', 3);
            result = obj.invoke('study_add_electric_dipole', position, moment);
        end

        function result = addMagneticDipole(obj, position, moment)
            % ADDMAGNETICDIPOLE Adds a magnetic dipole with a complex moment in A m^2. It gives the number of this
            %   source.
            motjvie.internal.given(nargin - 1, 'position', 'moment');
            moment = motjvie.internal.toPairs(moment, 'the moment', 3);
            result = obj.invoke('study_add_magnetic_dipole', position, moment);
        end

        function result = addCurrentLoop(obj, centre, normal, radius, current)
            % ADDCURRENTLOOP Adds a thin circular loop with a uniform complex current in A. It gives the number of this
            %   source.
            motjvie.internal.given(nargin - 1, 'centre', 'normal', 'radius', 'current');
            current = motjvie.internal.toPairs(current, 'the current', 1);
            result = obj.invoke('study_add_current_loop', centre, normal, radius, current);
        end

    end

    methods (Static)

        function result = load(path)
            % LOAD Reads a scenario file that describes a study.
            motjvie.internal.given(nargin, 'path');
            id = motjvie.internal.call('study_load', path);
            result = motjvie.Study();
            result.own(id);
        end

    end
end

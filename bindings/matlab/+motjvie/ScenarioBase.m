classdef (Hidden) ScenarioBase < motjvie.Handle
    % Generated from the C headers by bindings/generator; `make headers` rewrites it.

    % The library cannot be asked for these, so each keeps the last value that was set here.
    properties (Transient)
        % Moves the grid's corner.
        Origin
        % The permittivity around the body; 1 by default. No other may lie below it.
        Background
        % Chooses a scheme ('galerkin', 'staggered').
        Scheme
        % Chooses a precision ('double', 'single') for the march.
        Precision
        % The residual at which a step's solve stops, relative to its right-hand side, or to 1e-6 of the largest one so
        % far if that is more; 1e-10 by default.
        Tolerance
        % The iterations after which a step's solve fails; 2000 by default.
        MaxIterations
        % The most threads to use, or 0, the default, for all that are available. Small grids use fewer.
        Threads
        % The most bytes that a solver may take, or 0, the default, for what the machine allows.
        MemoryLimit
        % Keeps a running Fourier transform of the whole current at these frequencies, for far fields and cross
        % sections. Each takes about 48 bytes per voxel.
        Frequencies
        % Whether to record the body's dipole moments at every step. By default they are not recorded.
        RecordMoments
        % The band in Hz over which a march fits poles to the materials that need them. By default it is the span of the
        % frequencies, or else the band of the plane waves.
        MaterialBand
    end

    properties (Hidden, Transient)
        Settings = {'Origin', 'Background', 'Scheme', 'Precision', 'Tolerance', 'MaxIterations', 'Threads', ...
                    'MemoryLimit', 'Frequencies', 'RecordMoments', 'MaterialBand'}
    end

    methods

        function set.Origin(obj, value)
            obj.invoke('scenario_set_origin', value);
            obj.Origin = double(value(:)');
        end

        function set.Background(obj, value)
            obj.invoke('scenario_set_background', value);
            obj.Background = double(value);
        end

        function set.Scheme(obj, value)
            obj.invoke('scenario_set_scheme', value);
            obj.Scheme = lower(char(value));
        end

        function set.Precision(obj, value)
            obj.invoke('scenario_set_precision', value);
            obj.Precision = lower(char(value));
        end

        function result = paperDelta(obj)
            % PAPERDELTA The paper's rule for a filter's strength: 1e-7 times the number of voxels.
            result = obj.invoke('scenario_get_paper_delta');
        end

        function set.Tolerance(obj, value)
            obj.invoke('scenario_set_tolerance', value);
            obj.Tolerance = double(value);
        end

        function set.MaxIterations(obj, value)
            obj.invoke('scenario_set_max_iterations', value);
            obj.MaxIterations = double(value);
        end

        function set.Threads(obj, value)
            obj.invoke('scenario_set_threads', value);
            obj.Threads = double(value);
        end

        function set.MemoryLimit(obj, value)
            obj.invoke('scenario_set_memory_limit', value);
            obj.MemoryLimit = double(value);
        end

        function result = addProbe(obj, point)
            % ADDPROBE Records J and E at a point in the body at every step.
            motjvie.internal.given(nargin - 1, 'point');
            result = obj.invoke('scenario_add_probe', point);
        end

        function result = addScatteredProbe(obj, point)
            % ADDSCATTEREDPROBE Records the scattered field at a point outside the body, on the grid or beyond it. It is
            %   numbered with the other probes.
            motjvie.internal.given(nargin - 1, 'point');
            result = obj.invoke('scenario_add_scattered_probe', point);
        end

        function set.Frequencies(obj, value)
            obj.invoke('scenario_set_frequencies', value);
            obj.Frequencies = double(value(:)');
        end

        function set.RecordMoments(obj, value)
            obj.invoke('scenario_set_record_moments', value);
            obj.RecordMoments = logical(value);
        end

        function setMaterialName(obj, material, name)
            % SETMATERIALNAME The name by which warnings call a material.
            motjvie.internal.given(nargin - 1, 'material', 'name');
            obj.invoke('scenario_set_material_name', material, name);
        end

        function addDebyePole(obj, material, strength, relaxationTime)
            % ADDDEBYEPOLE Adds strength / (1 - i omega relaxation_time) to a material's permittivity.
            motjvie.internal.given(nargin - 1, 'material', 'strength', 'relaxationTime');
            obj.invoke('scenario_add_debye_pole', material, strength, relaxationTime);
        end

        function addLorentzPole(obj, material, strength, frequency, damping)
            % ADDLORENTZPOLE Adds strength * frequency^2 / (frequency^2 - f^2 - i f damping), all in Hz.
            motjvie.internal.given(nargin - 1, 'material', 'strength', 'frequency', 'damping');
            obj.invoke('scenario_add_lorentz_pole', material, strength, frequency, damping);
        end

        function addDrudePole(obj, material, plasmaFrequency, damping)
            % ADDDRUDEPOLE Adds -plasma_frequency^2 / (f^2 + i f damping), all in Hz.
            motjvie.internal.given(nargin - 1, 'material', 'plasmaFrequency', 'damping');
            obj.invoke('scenario_add_drude_pole', material, plasmaFrequency, damping);
        end

        function addColeCole(obj, material, strength, relaxationTime, alpha)
            % ADDCOLECOLE Adds strength / (1 + (-i omega relaxation_time)^(1 - alpha)) to a material's permittivity.
            motjvie.internal.given(nargin - 1, 'material', 'strength', 'relaxationTime', 'alpha');
            obj.invoke('scenario_add_cole_cole', material, strength, relaxationTime, alpha);
        end

        function setLossTangent(obj, material, tangent)
            % SETLOSSTANGENT Gives a material's constant permittivity an imaginary part of tangent times itself, at all
            %   frequencies.
            motjvie.internal.given(nargin - 1, 'material', 'tangent');
            obj.invoke('scenario_set_loss_tangent', material, tangent);
        end

        function setDensity(obj, material, density)
            % SETDENSITY A material's mass density in kg/m^3, which the specific absorption rate needs.
            motjvie.internal.given(nargin - 1, 'material', 'density');
            obj.invoke('scenario_set_density', material, density);
        end

        function result = addIndexMaterial(obj, n, k)
            % ADDINDEXMATERIAL Declares a material whose refractive index is n + ik at all frequencies.
            motjvie.internal.given(nargin - 1, 'n', 'k');
            result = obj.invoke('scenario_add_index_material', n, k);
        end

        function result = addIndexTable(obj, frequencies, indices)
            % ADDINDEXTABLE Declares a material by its complex refractive index n + ik at these frequencies, which may
            %   come in any order.
            motjvie.internal.given(nargin - 1, 'frequencies', 'indices');
            indices = motjvie.internal.toPairs(indices, 'the indices');
            result = obj.invoke('scenario_add_index_table', frequencies, indices);
        end

        function result = addPermittivityTable(obj, frequencies, permittivities)
            % ADDPERMITTIVITYTABLE Declares a material by its complex permittivity at these frequencies. Losses are a
            %   positive imaginary part.
            motjvie.internal.given(nargin - 1, 'frequencies', 'permittivities');
            permittivities = motjvie.internal.toPairs(permittivities, 'the permittivities');
            result = obj.invoke('scenario_add_permittivity_table', frequencies, permittivities);
        end

        function result = loadMaterial(obj, path)
            % LOADMATERIAL Declares a material from a YAML or CSV file of refractiveindex.info, or from a table whose
            %   headings name its columns and their units.
            motjvie.internal.given(nargin - 1, 'path');
            result = obj.invoke('scenario_load_material', path);
        end

        function result = addDiagonalMaterial(obj, materials)
            % ADDDIAGONALMATERIAL Declares an anisotropic material. Fields along x, y and z meet the permittivities that
            %   these three materials have now.
            motjvie.internal.given(nargin - 1, 'materials');
            result = obj.invoke('scenario_add_diagonal_material', materials);
        end

        function set.MaterialBand(obj, value)
            obj.invoke('scenario_set_material_band', value);
            obj.MaterialBand = double(value(:)');
        end

        function result = evaluateMaterial(obj, material, frequencies)
            % EVALUATEMATERIAL A material's own permittivity for fields along x, y and z at each of these frequencies.
            motjvie.internal.given(nargin - 1, 'material', 'frequencies');
            id = obj.invoke('scenario_evaluate_material', material, frequencies);
            result = motjvie.internal.toStruct(id);
        end

        function result = fitMaterial(obj, material, band, frequencies)
            % FITMATERIAL The fit that a march would use for a material over a band: its pole_count, its largest
            %   relative error, and its permittivity for fields along x, y and z at each of these frequencies.
            motjvie.internal.given(nargin - 1, 'material', 'band', 'frequencies');
            id = obj.invoke('scenario_fit_material', material, band, frequencies);
            result = motjvie.internal.toStruct(id);
        end

        function addSphere(obj, centre, radius, material)
            % ADDSPHERE Fills a sphere with a material. Every shape covers both arrays and all earlier shapes, and
            %   material 0 cuts a hole.
            motjvie.internal.given(nargin - 1, 'centre', 'radius', 'material');
            obj.invoke('scenario_add_sphere', centre, radius, material);
        end

        function addEllipsoid(obj, centre, semiAxes, material)
            % ADDELLIPSOID Fills an ellipsoid whose axes lie along the grid's.
            motjvie.internal.given(nargin - 1, 'centre', 'semiAxes', 'material');
            obj.invoke('scenario_add_ellipsoid', centre, semiAxes, material);
        end

        function addBox(obj, centre, size, material)
            % ADDBOX Fills a box with these full lengths along the grid's axes.
            motjvie.internal.given(nargin - 1, 'centre', 'size', 'material');
            obj.invoke('scenario_add_box', centre, size, material);
        end

        function addCylinder(obj, centre, axis, radius, length, material)
            % ADDCYLINDER Fills a cylinder with this full length along an axis of any direction.
            motjvie.internal.given(nargin - 1, 'centre', 'axis', 'radius', 'length', 'material');
            obj.invoke('scenario_add_cylinder', centre, axis, radius, length, material);
        end

        function addCone(obj, centre, axis, radii, length, material)
            % ADDCONE Fills a cone with this full length, whose ends have these two radii. The axis points from the
            %   first end to the second, and one radius may be 0.
            motjvie.internal.given(nargin - 1, 'centre', 'axis', 'radii', 'length', 'material');
            obj.invoke('scenario_add_cone', centre, axis, radii, length, material);
        end

        function addTorus(obj, centre, axis, majorRadius, minorRadius, material)
            % ADDTORUS Fills a ring around an axis. Its tube has the minor radius, and the middle of the tube lies at
            %   the major radius.
            motjvie.internal.given(nargin - 1, 'centre', 'axis', 'majorRadius', 'minorRadius', 'material');
            obj.invoke('scenario_add_torus', centre, axis, majorRadius, minorRadius, material);
        end

        function addPrism(obj, corners, height, material)
            % ADDPRISM Fills a polygon that is extruded along z to this full height, about the plane z = 0. Each of its
            %   corners is an x and a y, and its sides may not cross.
            motjvie.internal.given(nargin - 1, 'corners', 'height', 'material');
            obj.invoke('scenario_add_prism', corners, height, material);
        end

        function addMesh(obj, vertices, triangles, material)
            % ADDMESH Fills what a surface of triangles encloses. Each vertex is three coordinates, and each triangle
            %   names three vertices. Small holes and wrongly wound triangles do no harm, and separate solids are
            %   separate bodies.
            motjvie.internal.given(nargin - 1, 'vertices', 'triangles', 'material');
            obj.invoke('scenario_add_mesh', vertices, triangles, material);
        end

        function loadMesh(obj, path, unit, material)
            % LOADMESH Fills what the mesh in an STL or OBJ file encloses. Such files have no unit, so unit gives their
            %   unit in metres.
            motjvie.internal.given(nargin - 1, 'path', 'unit', 'material');
            obj.invoke('scenario_load_mesh', path, unit, material);
        end

        function rotateShape(obj, axis, angle, pivot)
            % ROTATESHAPE Turns the shape that was added last, with its copies, about an axis through pivot. The angle
            %   is in radians and follows the right-hand rule.
            motjvie.internal.given(nargin - 1, 'axis', 'angle', 'pivot');
            obj.invoke('scenario_rotate_shape', axis, angle, pivot);
        end

        function translateShape(obj, offset)
            % TRANSLATESHAPE Moves the shape that was added last, with its copies.
            motjvie.internal.given(nargin - 1, 'offset');
            obj.invoke('scenario_translate_shape', offset);
        end

        function repeatShape(obj, step, count)
            % REPEATSHAPE Makes a row of count out of the shape that was added last, each one step from the one before.
            %   A second call repeats the row, and a third the layer.
            motjvie.internal.given(nargin - 1, 'step', 'count');
            obj.invoke('scenario_repeat_shape', step, count);
        end

        function setGround(obj, normal, position)
            % SETGROUND Adds a perfectly conducting plane whose normal is a normal ('x', 'y', 'z'), at this position
            %   along it. The body lies on its positive side.
            motjvie.internal.given(nargin - 1, 'normal', 'position');
            obj.invoke('scenario_set_ground', normal, position);
        end

        function result = survey(obj, points)
            % SURVEY The material at each of these points, which is 0 outside the bodies, and the bounds of all matter
            %   as its lowest and highest corner. There are no bounds if there is no matter.
            motjvie.internal.given(nargin - 1, 'points');
            id = obj.invoke('scenario_survey', points);
            result = motjvie.internal.toStruct(id);
        end

        function addVoxels(obj, voxels)
            % ADDVOXELS Adds a copy of a body of voxels, which covers earlier ones and lies under all shapes.
            %   Permittivities declare materials of their own, so set the background first.
            motjvie.internal.given(nargin - 1, 'voxels');
            obj.invoke('scenario_add_voxels', voxels);
        end

        function addPulsedPlaneWave(obj, direction, polarization, width, delay, frequency)
            % ADDPULSEDPLANEWAVE Adds a plane wave of 1 V/m. The polarization is complex, so that the wave may be
            %   circular or elliptical. It is a pulse exp(-(4 u / width)^2) around the time delay, on a carrier of this
            %   frequency.
            motjvie.internal.given(nargin - 1, 'direction', 'polarization', 'width', 'delay', 'frequency');
            polarization = motjvie.internal.toPairs(polarization, 'the polarization', 3);
            obj.invoke('scenario_add_pulsed_plane_wave', direction, polarization, width, delay, frequency);
        end

        function addPulsedGaussianBeam(obj, focus, direction, polarization, waist, width, delay, frequency)
            % ADDPULSEDGAUSSIANBEAM Adds a Gaussian beam with 1 V/m at its focus and a complex polarization. The waist
            %   is the radius at which the field falls to 1/e. It is a pulse exp(-(4 u / width)^2) around the time
            %   delay, on a carrier of this frequency.
            motjvie.internal.given(nargin - 1, 'focus', 'direction', 'polarization', 'waist', 'width', 'delay', ...
                                   'frequency');
            polarization = motjvie.internal.toPairs(polarization, 'the polarization', 3);
            obj.invoke('scenario_add_pulsed_gaussian_beam', focus, direction, polarization, waist, width, delay, ...
                       frequency);
        end

        function addPulsedElectricDipole(obj, position, moment, width, delay, frequency)
            % ADDPULSEDELECTRICDIPOLE Adds an electric dipole with a complex moment in C m. It is a pulse exp(-(4 u /
            %   width)^2) around the time delay, on a carrier of this frequency.
            motjvie.internal.given(nargin - 1, 'position', 'moment', 'width', 'delay', 'frequency');
            moment = motjvie.internal.toPairs(moment, 'the moment', 3);
            obj.invoke('scenario_add_pulsed_electric_dipole', position, moment, width, delay, frequency);
        end

        function addPulsedMagneticDipole(obj, position, moment, width, delay, frequency)
            % ADDPULSEDMAGNETICDIPOLE Adds a magnetic dipole with a complex moment in A m^2. It is a pulse exp(-(4 u /
            %   width)^2) around the time delay, on a carrier of this frequency.
            motjvie.internal.given(nargin - 1, 'position', 'moment', 'width', 'delay', 'frequency');
            moment = motjvie.internal.toPairs(moment, 'the moment', 3);
            obj.invoke('scenario_add_pulsed_magnetic_dipole', position, moment, width, delay, frequency);
        end

        function addPulsedCurrentLoop(obj, centre, normal, radius, current, width, delay, frequency)
            % ADDPULSEDCURRENTLOOP Adds a thin circular loop with a uniform complex current in A. It is a pulse exp(-(4
            %   u / width)^2) around the time delay, on a carrier of this frequency.
            motjvie.internal.given(nargin - 1, 'centre', 'normal', 'radius', 'current', 'width', 'delay', 'frequency');
            current = motjvie.internal.toPairs(current, 'the current', 1);
            obj.invoke('scenario_add_pulsed_current_loop', centre, normal, radius, current, width, delay, frequency);
        end

    end

    methods (Static)

        function result = createWithoutGrid()
            % CREATEWITHOUTGRID A device for a study, which chooses its own grids. It takes materials, shapes, meshes
            %   and voxel data, but cannot be marched.
            id = motjvie.internal.call('scenario_create_without_grid');
            result = motjvie.Scenario();
            result.own(id);
        end

    end
end

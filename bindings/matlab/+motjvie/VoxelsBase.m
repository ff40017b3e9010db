classdef (Hidden) VoxelsBase < motjvie.Handle
    % Generated from the C headers by bindings/generator; `make headers` rewrites it.

    % The library cannot be asked for these, so each keeps the last value that was set here.
    properties (Transient)
        % The sides of a voxel along the axes of the array. They are needed unless the file states them.
        VoxelSize
        % Where the centre of the box around the filled voxels goes. By default the voxels lie where the file puts them,
        % or else around the origin.
        Centre
    end

    properties (Hidden, Transient)
        Settings = {'VoxelSize', 'Centre'}
    end

    methods

        function set.VoxelSize(obj, value)
            obj.invoke('voxels_set_voxel_size', value);
            obj.VoxelSize = double(value(:)');
        end

        function set.Centre(obj, value)
            obj.invoke('voxels_set_centre', value);
            obj.Centre = double(value(:)');
        end

        function setMaterial(obj, label, material)
            % SETMATERIAL Gives the voxels of a label one of the scenario's materials, or 0 to leave them empty. The
            %   material is checked when the voxels are added.
            motjvie.internal.given(nargin - 1, 'label', 'material');
            obj.invoke('voxels_set_material', label, material);
        end

        function result = describe(obj)
            % DESCRIBE The array's shape, and its labels, which are the whole numbers other than 0 among its values.
            id = obj.invoke('voxels_describe');
            result = motjvie.internal.toStruct(id);
        end

    end

    methods (Static)

        function result = load(path, variable)
            % LOAD Reads a .npy array, a MAT-file, a NIfTI volume, or a shape file of ADDA or DDSCAT. variable is empty,
            %   or names the body's array in a MAT-file. The values are labels once a material has been set, and
            %   otherwise permittivities.
            if nargin < 2
                variable = '';
            end
            motjvie.internal.given(nargin, 'path');
            id = motjvie.internal.call('voxels_load', path, variable);
            result = motjvie.Voxels();
            result.own(id);
        end

    end
end

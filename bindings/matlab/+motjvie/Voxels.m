classdef Voxels < motjvie.VoxelsBase
    % VOXELS A body of labelled voxels, or of voxels with permittivities, for a scenario's addVoxels.
    %   voxels = motjvie.Voxels.load(file, variable) reads a .npy, MAT, NIfTI, ADDA or DDSCAT file.
    %   voxels = motjvie.Voxels.fromLabels(labels) takes a U x V x W array, in which 0 is empty.
    %   voxels = motjvie.Voxels.fromProperties(permittivities, 'Conductivities', [], 'Densities', [])
    %
    %   Set the property VoxelSize to three sides unless the file states them, and Centre to move the body.
    %   setMaterial(label, material) gives a label one of the scenario's materials, and describe() lists the labels.
    %
    %   See also motjvie.Scenario.

    methods (Static)

        function voxels = fromLabels(labels)
            % FROMLABELS Take a label for each voxel. Label 0 is empty, and each other one needs a material.
            motjvie.internal.given(nargin, 'labels');
            shape = [size(labels, 1), size(labels, 2), size(labels, 3)];
            labels = motjvie.internal.onGrid(labels, shape, 'the array of labels');
            voxels = motjvie.Voxels();
            voxels.own(motjvie.internal.call('voxels_from_labels', shape, labels(:)));
        end

        function voxels = fromProperties(permittivities, varargin)
            % FROMPROPERTIES Take a permittivity for each voxel, which may be complex.
            %   The options are arrays of the same size: Conductivities in S/m, and Densities in kg/m^3.
            motjvie.internal.given(nargin, 'permittivities');
            option = motjvie.internal.options(varargin, 'Conductivities', [], 'Densities', []);
            shape = [size(permittivities, 1), size(permittivities, 2), size(permittivities, 3)];
            for name = fieldnames(option)'
                if ~isempty(option.(name{1}))
                    option.(name{1}) = motjvie.internal.onGrid(option.(name{1}), shape, name{1});
                end
            end
            pairs = motjvie.internal.toPairs(permittivities, 'the permittivities');
            voxels = motjvie.Voxels();
            voxels.own(motjvie.internal.call('voxels_from_properties', shape, pairs, option.Conductivities(:), ...
                                             option.Densities(:)));
        end

    end
end

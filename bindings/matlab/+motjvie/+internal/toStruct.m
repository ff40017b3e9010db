function data = toStruct(id)
    % Reads a dataset of the library into a structure with camelCase fields, and frees it. Lists are rows.
    dataset = motjvie.Dataset();
    dataset.own(id);
    data = struct();
    for entry = strsplit(dataset.names(), ' ')
        name = entry{1};
        [content, dimensions, extents] = dataset.invoke('dataset_get_layout', name);
        if dimensions == 1
            extents = [1, extents(1)];
        end
        if strcmp(content, 'real')
            value = reshape(dataset.invoke('dataset_get_values', name, prod(extents)), extents);
        elseif strcmp(content, 'complex')
            pairs = reshape(dataset.invoke('dataset_get_values', name, 2 * prod(extents)), 2, []);
            value = motjvie.internal.fromPairs(pairs, extents);
        else
            value = dataset.text(name);
            if dimensions == 1
                value = strsplit(value, char(10), 'CollapseDelimiters', false);
                value = value(1:end - 1);
            end
        end
        capitals = find(name == '_') + 1;
        name(capitals) = upper(name(capitals));
        data.(name(name ~= '_')) = value;
    end
end

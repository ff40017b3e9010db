function [option, order] = options(pairs, varargin)
    % Reads name-value pairs over the defaults that follow. order lists the names that were given.
    names = varargin(1:2:end);
    option = cell2struct(varargin(2:2:end), names, 2);
    order = {};
    for i = 1:2:numel(pairs)
        if ~motjvie.internal.isText(pairs{i})
            motjvie.internal.refuse('expected the name of an option, not a %s; choose from %s', ...
                                    class(pairs{i}), strjoin(names, ', '));
        end
        name = names(strcmpi(char(pairs{i}), names));
        if isempty(name)
            motjvie.internal.refuse('there is no option ''%s''; choose from %s', char(pairs{i}), strjoin(names, ', '));
        elseif i == numel(pairs)
            motjvie.internal.refuse('the option %s has no value', name{1});
        end
        option.(name{1}) = pairs{i + 1};
        order = [order, name]; %#ok<AGROW>
    end
end

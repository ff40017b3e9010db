function varargout = call(command, varargin)
    % Runs a command of the MEX file. Numbers cross as double, texts as uint8 in UTF-8, and objects as their ids.
    for i = 1:numel(varargin)
        value = varargin{i};
        if isnumeric(value) || islogical(value)
            varargin{i} = double(value);
        elseif isa(value, 'motjvie.Handle') && isscalar(value)
            varargin{i} = value.Id;
        elseif motjvie.internal.isText(value)
            varargin{i} = encode(char(value));
        elseif ~ischar(value)
            % Octave cannot pass every kind of value, and the gateway needs only the class to refuse it.
            varargin{i} = {class(value)};
        end
    end
    varargout = cell(1, nargout);
    try
        [varargout{:}] = motjvie.gateway(command, varargin{:});
    catch failure
        if strncmp(failure.identifier, 'motjvie:', 8)
            % Octave puts the MEX file's name before the message.
            error(failure.identifier, '%s', regexprep(failure.message, '^gateway: ', ''));
        elseif ~isfile(fullfile(fileparts(fileparts(mfilename('fullpath'))), ['gateway.' mexext()]))
            error('motjvie:build', 'the MEX file has not been built; run motjvie.build');
        end
        rethrow(failure);
    end
    for i = 1:nargout
        if isa(varargout{i}, 'uint8')
            varargout{i} = decode(varargout{i}(1:end - 1));
        end
    end
end

function bytes = encode(text)
    bytes = uint8([]);
    if ~isempty(text)
        bytes = unicode2native(text, 'UTF-8');
    end
end

function text = decode(bytes)
    text = '';
    if ~isempty(bytes)
        text = native2unicode(bytes, 'UTF-8');
    end
end

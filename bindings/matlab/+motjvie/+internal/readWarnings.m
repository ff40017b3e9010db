function list = readWarnings(owner, prefix)
    % The warnings of a solver or of a study's results, as a structure array of identifier and message.
    list = struct('identifier', {}, 'message', {});
    for i = 1:owner.invoke([prefix '_get_warning_count'])
        [kind, message] = owner.invoke([prefix '_get_warning'], i - 1);
        list(i) = struct('identifier', ['motjvie:' kind], 'message', message);
    end
end

function assertRaises(action, identifier, words)
    % Fails unless the action raises motjvie:identifier, with these words in its message.
    try
        action();
    catch failure
        assert(strcmp(failure.identifier, ['motjvie:' identifier]) && ~isempty(strfind(failure.message, words)), ...
               '%s raised %s: %s', func2str(action), failure.identifier, failure.message);
        return
    end
    error('%s raised nothing', func2str(action));
end

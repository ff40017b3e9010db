function [release, abi] = version()
    % VERSION The library's release, such as '1.0.0'.
    %   [release, abi] = motjvie.version also gives the version of its C interface.
    [release, abi] = motjvie.internal.call('version');
end
